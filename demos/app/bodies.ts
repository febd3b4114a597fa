import type { Case } from 'bowshock';
import { listOf } from './case-text.js';
import { button, segments, slider } from './controls.js';
import { h } from './dom.js';
import type { Run, Session } from './session.js';

type Body = { readonly shape: string; readonly [option: string]: unknown };
type Point = readonly number[];

const TOOLS = ['Move', 'Draw', 'Pan'] as const;
const HINTS = {
  Move: 'Drag in the picture to move a body.',
  Draw: 'Draw an outline in the picture to add a body.',
  Pan: 'Scroll or pinch to zoom, and drag to look round.',
};
/** A drawn outline takes a corner at about this spacing, in pixels. */
const CORNER_GAP = 7;

let tool: (typeof TOOLS)[number] = 'Move';
/** The body that the sliders act on. */
let chosen = 0;

const bodiesOf = ({ bodies }: Case): readonly Body[] => listOf(bodies as Body | readonly Body[] | undefined);
const positionOf = (body: Body): number[] => [0, 1].map((axis) => Number(listOf(body.position)[axis]) || 0);

function takesBodies({ run }: Session): boolean {
  return (
    run?.facts.cells.length === 2 &&
    run.facts.primitives.includes('v') &&
    !('map' in run.value.grid) &&
    run.value.grid.geometry !== 'sphere' &&
    !run.value.grid.moving
  );
}

function toolOf(session: Session): typeof tool {
  return !takesBodies(session) || (tool === 'Move' && bodiesOf(session.value).length === 0) ? 'Pan' : tool;
}

/** Rounds to a thousandth or so of the grid's width, to keep the case readable. */
function tidy(session: Session, value: number): number {
  const { lower, upper } = session.run?.simulations[0].grid ?? { lower: [0], upper: [1] };
  return Number(value.toFixed(Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(upper[0] - lower[0]))))));
}

/** Roughly where a body is, to tell which one a press is for. */
function anchorOf(body: Body): number[] {
  const known = (body.points ?? [body.center, body.nose, body.lower, body.upper].filter(Array.isArray)) as Point[];
  return positionOf(body).map(
    (shift, axis) => shift + known.reduce((sum, point) => sum + (Number(point[axis]) || 0), 0) / (known.length || 1),
  );
}

function presets(size: number): Record<string, Body> {
  const outline = (...points: Point[]): Body => ({
    shape: 'polygon',
    points: points.map((point) => point.map((part) => Number((part * size).toPrecision(3)))),
  });
  return {
    Cylinder: { shape: 'circle', radius: size },
    Wedge: outline([-1.5, 0], [1.5, -0.8], [1.5, 0.8]),
    Airfoil: { shape: 'naca', digits: '2412', chord: 5 * size },
    Capsule: outline(
      [-0.6, 0],
      [-0.55, -0.45],
      [-0.42, -0.9],
      [-0.22, -1.3],
      [1.3, -0.35],
      [1.3, 0.35],
      [-0.22, 1.3],
      [-0.42, 0.9],
      [-0.55, 0.45],
    ),
  };
}

/** Where a new body goes, and its radius. */
function berthIn(session: Session): { home: number[]; size: number } {
  const { lower, upper } = (session.run as Run).simulations[0].grid;
  const [width, height] = [0, 1].map((axis) => upper[axis] - lower[axis]);
  const isOnEdge = session.standing.display?.mirror || session.value.grid.geometry === 'axisymmetric';
  const home = [lower[0] + width / 4, lower[1] + (isOnEdge ? 0 : height / 2)].map((part) => tidy(session, part));
  return { home, size: Number(Math.min(height / (isOnEdge ? 5 : 10), width / 8).toPrecision(2)) };
}

/** The body that a dropped file stands for, if the running case can take it. */
export function bodyFromFile(session: Session, file: string): Body | undefined {
  if (/\.stl$/i.test(file) && session.run?.facts.cells.length === 3) return { shape: 'stl', file };
  if (!takesBodies(session)) return undefined;
  const { home, size } = berthIn(session);
  if (/\.dat$/i.test(file)) return { shape: 'airfoil', file, chord: 5 * size, position: home };
  return /\.csv$/i.test(file) ? { shape: 'outline', file } : undefined;
}

function changeChosen(session: Session, part: Partial<Body>): void {
  const bodies = bodiesOf(session.value);
  if (bodies[chosen]) session.edit(['bodies'], bodies.with(chosen, { ...bodies[chosen], ...part }));
}

export function bodyControls(session: Session, redraw: () => void): HTMLElement[] {
  session.stage.element.dataset.tool = toolOf(session);
  if (!session.run || !takesBodies(session)) return [];
  const { lower, upper } = session.run.simulations[0].grid;
  const bodies = bodiesOf(session.value);
  chosen = Math.max(0, Math.min(chosen, bodies.length - 1));
  const body = bodies[chosen] as Body | undefined;
  const replace = (list: Body[]): void => {
    session.edit(['bodies'], list);
    tool = list.length ? 'Move' : 'Draw';
    redraw();
  };
  const { home, size } = berthIn(session);
  const shapes = Object.entries(presets(size));
  const place = (axis: number): HTMLElement => {
    const value = positionOf(body as Body)[axis];
    const base = anchorOf(body as Body)[axis] - value;
    const step = 10 ** Math.floor(Math.log10((upper[0] - lower[0]) / 100));
    const [min, max] = [lower, upper].map((corner) => step * Math.round((corner[axis] - base) / step));
    return slider(`Body ${'xy'[axis]}`, { min, max, step, value }, (to) =>
      changeChosen(session, { position: positionOf(bodiesOf(session.value)[chosen]).with(axis, to) }),
    );
  };
  const angle = { min: -90, max: 90, step: 1, value: Number(body?.angle) || 0, format: (value: number) => `${value}°` };
  return [
    segments(TOOLS, toolOf(session), (picked) => {
      tool = picked;
      redraw();
    }),
    h('p', { className: 'hint' }, HINTS[toolOf(session)]),
    h(
      'div',
      { className: 'chips' },
      ...shapes.map(([name, shape]) => button(name, () => replace([{ ...shape, position: home }]))),
      button('Clear', () => replace([]), { disabled: !body }),
    ),
    ...(body
      ? [
          h(
            'div',
            { className: 'thirds' },
            place(0),
            place(1),
            slider('Pitch', angle, (value) => changeChosen(session, { angle: value })),
          ),
        ]
      : []),
  ];
}

/** Drags and draws bodies on the stage while the flow runs. */
export function mountBodyTool(session: Session, redraw: () => void): void {
  const { stage } = session;
  let sketch: Point[] = [];
  stage.overlays.push((context, view) => {
    context.beginPath();
    for (const point of sketch) context.lineTo(...(view.pixelAt(point) ?? [0, 0]));
    Object.assign(context, { fillStyle: '#ffffff55', strokeStyle: '#fff', lineWidth: 2, lineJoin: 'round' });
    context.fill();
    context.stroke();
  });

  const press = (event: PointerEvent): void => {
    const canvas = event.target as HTMLCanvasElement;
    const view = stage.views[stage.canvases.indexOf(canvas)];
    const start = view?.positionAt(event.offsetX, event.offsetY);
    const using = toolOf(session);
    if (!start || using === 'Pan' || event.button !== 0 || !event.isPrimary) return;
    event.preventDefault();
    canvas.setPointerCapture(event.pointerId);
    const bodies = bodiesOf(session.value);
    const gaps = bodies.map(anchorOf).map(([x, y]) => Math.hypot(x - start[0], y - start[1]));
    chosen = Math.max(0, gaps.indexOf(Math.min(...gaps)));
    let corner = [-Infinity, -Infinity];

    const move = ({ offsetX: x, offsetY: y }: PointerEvent): void => {
      const here = view.positionAt(x, y) ?? start;
      if (using === 'Move') {
        const position = positionOf(bodies[chosen]).map((from, axis) => tidy(session, from + here[axis] - start[axis]));
        changeChosen(session, { position });
      } else if (Math.hypot(x - corner[0], y - corner[1]) >= CORNER_GAP) {
        corner = [x, y];
        sketch.push(here.map((part) => tidy(session, part)));
        if (!session.wantsPlay) void stage.draw();
      }
    };
    const release = (): void => {
      canvas.removeEventListener('pointermove', move);
      const points = sketch;
      sketch = [];
      if (points.length >= 3) {
        chosen = bodies.length;
        session.edit(['bodies'], [...bodies, { shape: 'polygon', points }]);
      } else void stage.draw();
      redraw();
    };
    if (using === 'Draw') move(event);
    canvas.addEventListener('pointermove', move);
    canvas.addEventListener('lostpointercapture', release, { once: true });
  };
  stage.element.addEventListener('pointerdown', press, { capture: true });
}
