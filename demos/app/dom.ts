type Child = Node | string | false | undefined;

/** An element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

/** Replaces an element's children. Focus returns to the control of the same name. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute('name');
  const given = children.filter((child) => child !== false && child !== undefined);
  if (given.length || parent.firstElementChild) parent.replaceChildren(...given);
  if (focused) parent.querySelector<HTMLElement>(`[name="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
  return parent;
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export const brief = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function download(name: string, ...parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
