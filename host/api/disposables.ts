interface Destroyable {
  destroy(): void;
}

/** Things that are destroyed together. One that comes too late is destroyed at once. */
export class Disposables {
  private readonly held = new Set<Destroyable>();
  isDestroyed = false;

  add<Item extends Destroyable>(item: Item): Item {
    if (this.isDestroyed) item.destroy();
    else this.held.add(item);
    return item;
  }

  /** Destroys one thing early. */
  drop(item: Destroyable | undefined): void {
    if (item && this.held.delete(item)) item.destroy();
  }

  destroy(): void {
    this.isDestroyed = true;
    for (const item of this.held) this.drop(item);
  }
}
