import { CaseError } from '../../src/base/errors.js';
import { Queue } from '../../src/base/queue.js';
import type { Range } from '../../src/io/picture/range.js';
import { depthBy, hasTerrain, wettingOf } from '../../src/io/picture/water.js';
import { AXIS_NAMES, type Grid } from '../../src/mesh/grid/grid.js';
import { exactCurve } from '../../src/post/exact/curve.js';
import type { Simulation } from '../api/simulation.js';
import { Annotations, short } from './annotations.js';
import { Camera } from './camera.js';
import { ease, rangeFor } from './color-range.js';
import { colormapFor, type Colormap } from './colormaps.js';
import { CpuPainter } from './cpu-painter.js';
import { frame, type Framing } from './framing.js';
import { listenForGestures, type Gestures } from './gestures.js';
import { GpuPainter } from './gpu-painter.js';
import { createMesh, type Mesh } from './mesh.js';
import { gridToShow } from './moving-grid.js';
import { readSettings, type Context2D, type Settings, type ViewOptions } from './options.js';
import type { Channels, Extremes, Painter } from './painter.js';
import { canDrawOn } from './pipelines.js';
import { resize } from './surface.js';
import { backdropOf, type Backdrop } from './terrain.js';

/** A simulation, and what has been drawn of it. */
interface Subject {
  readonly simulation: Simulation;
  /** A moving mesh has new ones with each state. */
  grid: Grid;
  mesh: Mesh;
  readonly painter: Painter;
  /** The bed under water, which never changes. */
  terrain?: Backdrop;
  taken?: { readonly key: string; readonly time: number; readonly extremes: Extremes };
}

/**
 * Draws a simulation on a canvas, with axes and a colour bar, and lets people pan, zoom and read values.
 *
 * ```ts
 * const view = new View(canvas, simulation, { field: 'mach', sonicLine: true });
 * await simulation.step(10);
 * await view.draw();
 * ```
 */
export class View {
  private readonly context: Context2D;
  private readonly element?: HTMLCanvasElement;
  private readonly frames = new Queue();
  private readonly lifetime = new AbortController();
  private settings: Settings;
  private subject: Subject;
  /** The views that share a camera, with the one that sets their range first. */
  private group = { camera: new Camera(), views: [this as View] };
  private listening?: AbortController;
  private waiting?: Promise<void>;
  private isStale = true;
  private pointer?: readonly number[];
  private shown?: { readonly framing: Framing; readonly range: Range; readonly field: string };

  constructor(
    private readonly canvas: HTMLCanvasElement | OffscreenCanvas,
    simulation: Simulation,
    options: ViewOptions = {},
  ) {
    this.settings = this.check(options, simulation);
    const context = (canvas as HTMLCanvasElement | undefined)?.getContext?.('2d');
    if (!context) throw new CaseError(['view'], 'no 2D context. Give a canvas that has no other kind of context.');
    this.context = context;
    this.subject = this.subjectFor(simulation);
    if ('style' in canvas) this.watch((this.element = canvas));
    this.listen();
  }

  /** The values at the ends of the colour bar in the last frame. */
  get range(): Range | undefined {
    return this.shown?.range;
  }

  /** Draws the simulation's current state. Calls that come while a frame is under way share the next one. */
  draw(): Promise<void> {
    this.isStale = true;
    return this.schedule();
  }

  /** Changes some options, and draws. `undefined` restores a default. */
  set(options: ViewOptions): Promise<void> {
    return this.show(this.subject.simulation, options);
  }

  /** Turns to another simulation, and draws. The camera stays if the new grid has the same box. */
  async show(simulation: Simulation, options: ViewOptions = {}): Promise<void> {
    if (this.lifetime.signal.aborted) throw new Error('The view was destroyed. Create a new one.');
    const [before, { device }] = [this.subject, this.settings];
    this.settings = this.check({ ...this.settings, ...options }, simulation);
    if (simulation !== before.simulation || device !== this.settings.device) {
      before.painter.destroy();
      this.subject = this.subjectFor(simulation);
      const boxOf = ({ mesh }: Subject): string => [mesh.lower, mesh.sides].join();
      if (boxOf(before) !== boxOf(this.subject)) this.group.camera.reset();
    }
    this.listen();
    await this.draw();
  }

  /** From now on this view shares the other's camera, and its range while they show the same field. */
  follow(leader: View): void {
    if (leader.group === this.group) return;
    this.group.views = this.group.views.filter((view) => view !== this);
    this.group = leader.group;
    this.group.views.push(this);
  }

  /** The place in the flow at a point of the canvas, in CSS pixels. Undefined where a 3D view shows no slice. */
  positionAt(x: number, y: number): number[] | undefined {
    const { lower, sides } = this.subject.mesh;
    return this.shown?.framing.pointAt([x, y])?.map((share, axis) => lower[axis] + share * sides[axis]);
  }

  /** The point of the canvas, in CSS pixels, at a place in the flow. */
  pixelAt(position: readonly number[]): [number, number] | undefined {
    const { lower, sides } = this.subject.mesh;
    return this.shown?.framing.pixelOf([0, 1, 2].map((axis) => (position[axis] - lower[axis]) / sides[axis] || 0));
  }

  /** Frees what the view allocated. The simulation goes on. */
  destroy(): void {
    this.lifetime.abort();
    this.listening?.abort();
    this.subject.painter.destroy();
    this.group.views = this.group.views.filter((view) => view !== this);
  }

  private check(options: ViewOptions, simulation: Simulation): Settings {
    const settings = readSettings(options);
    if (settings.field !== undefined) simulation.requireField(settings.field, ['view', 'field']);
    return settings;
  }

  private subjectFor(simulation: Simulation): Subject {
    const grid = gridToShow(simulation.space.grid);
    const mesh = createMesh(grid);
    const device = simulation.device ?? this.settings.device;
    const painter =
      device && canDrawOn(device) ? new GpuPainter(simulation, mesh, device) : new CpuPainter(simulation, mesh);
    return { simulation, grid, mesh, painter };
  }

  private watch(element: HTMLCanvasElement): void {
    const observer = new ResizeObserver(() => this.repaint());
    observer.observe(element);
    this.lifetime.signal.addEventListener('abort', () => observer.disconnect());
    // A canvas that takes its size from its pixels would grow with each frame on a dense screen.
    const { clientWidth: width, clientHeight: height } = element;
    element.style.contain = 'size';
    element.style.containIntrinsicSize = `${width || element.width}px ${height || element.height}px`;
  }

  private listen(): void {
    const { element, settings } = this;
    if (!element || settings.interactive === Boolean(this.listening)) return;
    this.listening?.abort();
    this.listening = settings.interactive ? new AbortController() : undefined;
    if (this.listening) listenForGestures(element, this.gestures(), this.listening.signal);
  }

  private get canDrag(): boolean {
    return this.settings.interactive && (this.shown?.framing.kind === 'volume' || this.group.camera.zoom > 1);
  }

  private gestures(): Gestures {
    const move = (change: (camera: Camera, framing: Framing) => void): void => {
      if (this.shown) change(this.group.camera, this.shown.framing);
      for (const view of this.group.views) view.repaint();
    };
    return {
      canDrag: () => this.canDrag,
      drag: (right, down) =>
        move((camera, { kind, whole }) =>
          kind === 'volume'
            ? camera.orbit(right / 150, down / 150)
            : camera.pan(right / whole.width, down / whole.height),
        ),
      zoom: (factor, about) =>
        move((camera, { whole }) =>
          camera.magnify(factor, about && [(about[0] - whole.x) / whole.width, (about[1] - whole.y) / whole.height]),
        ),
      reset: () => move((camera) => camera.reset()),
      hover: (pixel) => {
        if (pixel === this.pointer) return;
        this.pointer = pixel;
        this.repaint();
      },
    };
  }

  /** A frame that nobody waits for. Whatever stops it also stops the next `draw`, which reports it. */
  private repaint(): void {
    this.schedule().catch(() => undefined);
  }

  private schedule(): Promise<void> {
    return (this.waiting ??= this.frames.add(async () => {
      this.waiting = undefined;
      const { subject } = this;
      try {
        if (!subject.painter.isDestroyed) await this.render(subject, this.settings);
      } catch (error) {
        if (!subject.painter.isDestroyed) throw error;
      }
    }));
  }

  /** Brings the painter's fields up to date. */
  private async take(subject: Subject, settings: Settings, field: string, kind: Framing['kind']): Promise<Extremes> {
    const { simulation, painter, taken } = subject;
    const { fields, time } = simulation;
    const among = (...names: string[]): string | undefined => names.find((name) => fields.includes(name));
    const isShaded = kind === 'volume' ? settings.mode === 'volume' || settings.schlieren : settings.schlieren;
    const wetting = wettingOf(simulation.problem, field);
    const channels: Channels = {
      values: field,
      slopes: kind !== 'line' && isShaded ? 'schlieren' : undefined,
      mach: kind === 'map' && settings.sonicLine ? among('mach', 'froude') : undefined,
      distances: fields.includes('solid') ? among('distance') : undefined,
      depths: wetting?.by,
    };
    const key = JSON.stringify(channels);
    if (!this.isStale && taken?.key === key) return taken.extremes;
    this.isStale = false;
    const isRunning = taken?.key === key && time > taken.time;
    const [found] = await Promise.all([painter.refresh(channels, wetting?.rule ?? 'depth'), this.takeMesh(subject)]);
    const extremes = ease(isRunning ? taken.extremes : undefined, found);
    subject.taken = { key, time, extremes };
    return extremes;
  }

  private async takeMesh(subject: Subject): Promise<void> {
    const { simulation, painter } = subject;
    if (!subject.grid.moving) return;
    subject.grid = gridToShow(simulation.space.grid, await simulation.readGrid());
    subject.mesh = createMesh(subject.grid);
    if (!painter.isDestroyed) painter.moveTo(subject.mesh);
  }

  private async readoutAt(subject: Subject, framing: Framing, field: string): Promise<string[] | undefined> {
    const { simulation, mesh, painter, taken } = subject;
    const [x, y] = this.pointer ?? [];
    const { window } = framing;
    const isInside = x >= window.x && x <= window.x + window.width && y >= window.y && y <= window.y + window.height;
    const point = isInside ? framing.pointAt([x, y]) : undefined;
    const place = point && mesh.locate(point.map(Math.abs));
    if (!point || !place) return undefined;
    const cell = place.map((part, axis) => Math.min(mesh.cells[axis] - 1, Math.floor(part)));
    const isSolid = Number(await painter.valueAt('distances', cell)) < 0;
    const [value, by] = [Number(await painter.valueAt('values', cell)), Number(await painter.valueAt('depths', cell))];
    const rule = wettingOf(simulation.problem, field)?.rule;
    const isDry = rule && depthBy(rule, value, by) <= Number(taken?.extremes.film);
    const absence = rule === 'arrival' ? 'not reached' : 'dry land';
    const position = point.map((share, axis) => {
      const digits = Math.min(12, Math.max(0, Math.ceil(Math.log10(mesh.cells[axis] / mesh.sides[axis]))));
      return `${AXIS_NAMES[axis]} ${(mesh.lower[axis] + share * mesh.sides[axis]).toFixed(digits).replace(/^-([0.]+)$/, '$1')}`;
    });
    return [isSolid ? 'inside a body' : isDry ? absence : `${field} = ${short(value)}`, position.join('   ')];
  }

  private async render(subject: Subject, settings: Settings): Promise<void> {
    const { simulation, painter } = subject;
    const { canvas, element, context } = this;
    const size = element ? [element.clientWidth, element.clientHeight] : [canvas.width, canvas.height];
    if (size.includes(0)) return;
    const dimensions = subject.grid.cells.length;
    const kind = dimensions === 1 ? 'line' : dimensions === 3 && painter.hasDepth ? 'volume' : 'map';
    const field = settings.field ?? simulation.fields[0];
    const { time, steps, problem } = simulation;
    const wetting = wettingOf(problem, field);
    const colormap: Colormap = settings.colormap ?? colormapFor(field, simulation.fields, wetting);
    // With local steps, each cell has a time of its own.
    const clock = problem.time.steady?.local ? `step ${steps}` : `t = ${time === 0 ? 0 : time.toPrecision(4)}`;
    const extremes = await this.take(subject, settings, field, kind);
    const { grid, mesh } = subject;
    if (wetting && hasTerrain(problem.equation))
      subject.terrain ??= backdropOf(grid, (await simulation.read('bed')).data);
    const [leader] = this.group.views;
    const shared = leader !== this && leader?.shown?.field === field ? leader.range : undefined;
    const range = settings.range ?? shared ?? rangeFor(extremes, colormap, kind === 'line');

    const framing = frame(kind, size, mesh, this.group.camera, settings);
    const { window, unit, clipToBox } = framing;
    const readout = await this.readoutAt(subject, framing, field);
    const screenRatio = element ? Math.min(devicePixelRatio, 8192 / Math.max(...size)) : 1;
    const pixelRatio = Math.min(screenRatio, painter.finestRatio, (painter.longestSide - 1) / Math.max(...size));
    const [width, height] = [window.width, window.height].map((side) => Math.ceil(side * pixelRatio));
    const picture = await painter.paint({
      ...{ settings, colormap, range, width, height, pixelRatio, clipToBox },
      steepest: Math.max(extremes.steepest, 1e-30) || 1,
      film: extremes.film,
      placement: [
        (unit.x - window.x) / window.width,
        1 - (unit.y + unit.height - window.y) / window.height,
        unit.width / window.width,
        unit.height / window.height,
      ],
    });
    if (painter.isDestroyed) return;
    this.shown = { framing, range, field };

    resize(canvas, Math.round(size[0] * screenRatio), Math.round(size[1] * screenRatio));
    context.reset();
    context.scale(screenRatio, screenRatio);
    // The page's colours go into the pixels, so that a saved picture looks as the canvas does.
    const { color = '#888', backgroundColor = 'transparent' } = element ? getComputedStyle(element) : {};
    context.fillStyle = backgroundColor;
    context.fillRect(0, 0, size[0], size[1]);
    context.fillStyle = context.strokeStyle = color;
    const notes = new Annotations(context, framing, mesh, range, size[0]);
    if (settings.axes) notes[kind === 'volume' ? 'box' : 'axes']();
    if (wetting && subject.terrain) notes.backdrop(subject.terrain);
    context.drawImage(picture, window.x, window.y, window.width, window.height);
    if (dimensions < 3 && (settings.mesh ?? grid.moving)) notes.meshLines(grid, settings.mirror);
    const exact = exactCurve(problem.exact, grid, field, time);
    if (exact) notes.exactCurve(exact);
    if (settings.axes) notes.caption(field, colormap, clock, Boolean(exact));
    settings.overlay?.(context);
    if (readout && this.pointer) notes.readout(this.pointer, readout[0], readout[1]);
    if (element) element.style.touchAction = this.canDrag ? 'none' : 'pan-y';
  }
}
