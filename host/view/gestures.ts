/** What a person can ask of a view. Places and moves are in CSS pixels. */
export interface Gestures {
  /** Whether a drag has anything to move. If not, a finger scrolls the page. */
  readonly canDrag: () => boolean;
  drag(right: number, down: number): void;
  zoom(factor: number, about?: readonly number[]): void;
  hover(pixel: readonly number[] | undefined): void;
  reset(): void;
}

const KEY_MOVE = 40;
const KEY_ZOOM = 1.4;

/** Listens until the signal aborts. A press whose default the page prevents, in the capture phase, is left to it. */
export function listenForGestures(canvas: HTMLCanvasElement, gestures: Gestures, signal: AbortSignal): void {
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => canvas.addEventListener(name, listener, { signal, passive: false });
  const pointers = new Map<number, number[]>();
  const placeOf = ({ offsetX, offsetY }: MouseEvent): number[] => [offsetX, offsetY];
  const spread = (): { middle: number[]; gap: number } => {
    const [a, b = a] = pointers.values();
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gap: Math.hypot(a[0] - b[0], a[1] - b[1]) };
  };

  on('pointerdown', (event) => {
    if (event.defaultPrevented || event.button !== 0) return;
    pointers.set(event.pointerId, placeOf(event));
    canvas.setPointerCapture(event.pointerId);
    gestures.hover(placeOf(event));
  });
  on('pointermove', (event) => {
    if (!pointers.has(event.pointerId)) return gestures.hover(event.buttons ? undefined : placeOf(event));
    const before = spread();
    pointers.set(event.pointerId, placeOf(event));
    const { middle, gap } = spread();
    if (gap > 0 && before.gap > 0) gestures.zoom(gap / before.gap, middle);
    gestures.drag(middle[0] - before.middle[0], middle[1] - before.middle[1]);
    gestures.hover(gestures.canDrag() ? undefined : middle);
  });
  on('lostpointercapture', ({ pointerId }) => pointers.delete(pointerId));
  on('pointerleave', () => gestures.hover(undefined));
  on('dblclick', () => gestures.reset());
  on('wheel', (event) => {
    // At its widest, the view lets the page scroll on.
    if (event.deltaY > 0 && !gestures.canDrag()) return;
    event.preventDefault();
    gestures.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.06 : 0.002)), placeOf(event));
  });

  const keys = new Map<string, () => void>([
    ['ArrowLeft', () => gestures.drag(KEY_MOVE, 0)],
    ['ArrowRight', () => gestures.drag(-KEY_MOVE, 0)],
    ['ArrowUp', () => gestures.drag(0, KEY_MOVE)],
    ['ArrowDown', () => gestures.drag(0, -KEY_MOVE)],
    ['+', () => gestures.zoom(KEY_ZOOM)],
    ['=', () => gestures.zoom(KEY_ZOOM)],
    ['-', () => gestures.zoom(1 / KEY_ZOOM)],
    ['0', () => gestures.reset()],
  ]);
  on('keydown', (event) => {
    const action = keys.get(event.key);
    if (!action || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  if (!canvas.hasAttribute('tabindex')) canvas.tabIndex = 0;
}
