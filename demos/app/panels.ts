import type { Case } from 'bowshock';
import { colormaps, type Colormap, type ViewOptions } from 'bowshock/view';
import { bodyControls, mountBodyTool } from './bodies.js';
import { freeCells } from './built-in.js';
import { withValue } from './case-text.js';
import { catalogue } from './catalogue.js';
import { row, segments, select, slider, toggle } from './controls.js';
import { brief, byId, fill, h } from './dom.js';
import { methodControls, optionControls } from './method-controls.js';
import { countOf, scaleCells } from './resolution.js';
import { saveControls } from './save.js';
import { nameOf, type Method, type Run, type Session } from './session.js';

type Controls = (HTMLElement | false)[];
type Panel = (session: Session, run: Run, redraw: () => void) => Controls;

const FIELD_LABELS = new Map(
  Object.entries({
    rho: 'density',
    p: 'pressure',
    h: 'depth',
    E: 'energy',
    u: 'x velocity',
    v: 'y velocity',
    w: 'z velocity',
  }),
);
const degrees = (angle: number): string => `${angle}°`;

/** A classic scheme; or where those may not run, the default with its most cautious limiter, or the case's own. */
function firstRival({ grid, time, scheme, dissipation }: Case): Method {
  if (grid.moving) return { scheme: 'lwlf5' };
  if (grid.geometry === 'sphere') return { scheme: { name: 'leapfrog', order: 2 } };
  if (time.steady !== undefined && scheme) return { scheme, dissipation };
  const isPlain = !grid.map && !grid.stretch && !grid.edges && time.steady === undefined;
  return isPlain
    ? { scheme: 'rotated-richtmyer', dissipation: ['switched-shuman'] }
    : { scheme: { name: 'limited-lax-wendroff', limiter: 'minmod' } };
}

/** A gas's viscosity has no default to give a slider its span, and goes by decades. */
function viscositySlider(session: Session): HTMLElement | false {
  const { name, viscosity } = session.value.equation as { name?: string; viscosity?: { mu?: unknown } };
  const mu = viscosity?.mu ?? viscosity;
  if (name !== 'navier-stokes' || typeof mu !== 'number') return false;
  const path = ['equation', 'viscosity', ...(mu === viscosity ? [] : ['mu'])];
  const value = Math.log10(mu);
  const [min, max] = [Math.floor(value) - 1, Math.ceil(value) + 1];
  return slider('viscosity', { min, max, step: 0.05, value, format: (power) => brief(10 ** power) }, (power) =>
    session.edit(path, Number(brief(10 ** power))),
  );
}

const flowPanel: Panel = (session, { facts }, redraw) => {
  const { freestream } = session.value;
  const stream = (key: 'mach' | 'angle', label: string, min: number, max: number, step: number): HTMLElement =>
    slider(
      label,
      { min, max, step, value: Number(freestream?.[key] ?? 0) || 0, format: key === 'angle' ? degrees : brief },
      (value) => session.edit(['freestream', key], value),
    );
  return [
    Boolean(freestream) && stream('mach', 'Mach number', 0.2, 10, 0.05),
    Boolean(freestream) &&
      facts.cells.length > 1 &&
      session.value.grid.geometry !== 'axisymmetric' &&
      stream('angle', 'Stream angle', -45, 45, 1),
    viscositySlider(session),
    ...optionControls(
      catalogue.equations,
      () => session.value.equation,
      (named) => session.edit(['equation'], named),
      'equation',
    ),
    ...bodyControls(session, redraw),
  ];
};

const displayPanel: Panel = (session, { simulations: [{ fields }], facts: { cells } }, redraw) => {
  const display = (): ViewOptions => session.standing.display ?? {};
  const { field = fields[0], colormap = 'auto', contours = 0, mode = 'volume', level = 0.5, range } = display();
  const set = (part: ViewOptions): void => session.setDisplay(part);
  const reshape = (part: ViewOptions): void => {
    set(part);
    redraw();
  };
  const slice = (): readonly [number, number, number] => display().slice ?? [0.5, 0.5, 0.5];
  const share = { min: 0, max: 1, step: 0.01 };
  const flag = (label: string, key: 'schlieren' | 'sonicLine' | 'mirror'): HTMLElement =>
    toggle(label, Boolean(display()[key]), (checked) => set({ [key]: checked }));
  const [isMap, isVolume] = [cells.length === 2, cells.length === 3 && Boolean(session.machine.device)];
  const sliced = cells.length < 3 ? [] : !isVolume ? [2] : mode === 'slices' ? [0, 1, 2] : [];
  const named = fields.map((value) => ({
    value,
    label: FIELD_LABELS.has(value) ? `${value} (${FIELD_LABELS.get(value)})` : value,
  }));
  return [
    isVolume && segments(['volume', 'slices', 'isosurface'], mode, (chosen) => reshape({ mode: chosen })),
    select('Field', named, field, (name) => reshape({ field: name, range: undefined })),
    cells.length > 1 &&
      select('Colours', ['auto', ...colormaps], colormap, (name) =>
        set({ colormap: name === 'auto' ? undefined : (name as Colormap) }),
      ),
    isMap && slider('Contours', { min: 0, max: 60, step: 1, value: contours }, (count) => set({ contours: count })),
    isVolume && mode === 'isosurface' && slider('Level', { ...share, value: level }, (value) => set({ level: value })),
    ...sliced.map((axis) =>
      slider(`Slice at ${'xyz'[axis]}`, { ...share, value: slice()[axis] }, (value) =>
        set({ slice: slice().with(axis, value) as [number, number, number] }),
      ),
    ),
    row(
      (isMap || sliced.length > 0) && flag('Schlieren', 'schlieren'),
      isMap && fields.some((name) => name === 'mach' || name === 'froude') && flag('Sonic line', 'sonicLine'),
      isMap && flag('Mirror', 'mirror'),
      cells.length < 3 && toggle('Mesh', display().mesh ?? Boolean(session.value.grid.moving), (mesh) => set({ mesh })),
      toggle('Hold range', Boolean(range), (holds) => set({ range: holds ? session.stage.views[0].range : undefined })),
    ),
  ];
};

const SHARES = { min: 0.1, max: 1.3, step: 0.05 };
const COURANT_NUMBERS = { min: 0.1, max: 40, step: 0.1 };

const methodPanel: Panel = (session, { facts }, redraw) => {
  const { time, grid } = session.value;
  const { rival } = session.standing;
  const setMethod = ({ scheme, dissipation }: Method): void => {
    let text = withValue(session.standing.text, ['scheme'], scheme);
    // The long step of an implicit scheme would wreck the next one.
    const isLong = Number(session.value.time.cfl) > SHARES.max;
    if (isLong && nameOf(scheme) !== nameOf(session.value.scheme)) text = withValue(text, ['time', 'cfl'], undefined);
    session.change({ text: withValue(text, ['dissipation'], dissipation) });
  };
  const cells = freeCells(session.value);
  return [
    ...methodControls(() => session.value, setMethod, redraw, { grid, refusals: facts.refusals }),
    time.dt === undefined &&
      slider(
        facts.hasNoLimit ? 'Courant number' : 'Share of CFL limit',
        { ...(facts.hasNoLimit ? COURANT_NUMBERS : SHARES), value: Number(time.cfl ?? 0.9) || 0.9, isLazy: true },
        (cfl) => session.edit(['time', 'cfl'], cfl),
      ),
    Boolean(cells) && resolutionSlider(session, cells ?? [], facts.conserved.length),
    toggle('Compare with a second scheme', Boolean(rival), (compares) => {
      session.change({ rival: compares ? firstRival(session.value) : undefined });
      redraw();
    }),
    ...(rival
      ? methodControls(
          () => session.standing.rival ?? {},
          (method) => session.change({ rival: method }),
          redraw,
          { prefix: 'Second ', grid, refusals: facts.refusals },
        )
      : []),
  ];
};

/** Each notch is a factor of the root of 2 along every axis, up to the largest state that the device can hold. */
function resolutionSlider(session: Session, cells: number[], components: number): HTMLElement {
  const at = (notch: number): number[] => scaleCells(cells, Math.SQRT2 ** notch);
  const fits = (notch: number): boolean =>
    4 * components * countOf(at(notch).map((count) => count + 6)) <= session.machine.largestState;
  let [min, max] = [0, 0];
  while (Math.max(...at(min - 1)) >= 24) min--;
  while (fits(max + 1) && Math.max(...at(max + 1)) < 2 ** 17) max++;
  const format = (notch: number): string => at(notch).join(' × ');
  return slider('Cells', { min, max, step: 1, value: 0, format, isLazy: true }, (notch) =>
    session.edit(['grid', 'cells'], at(notch)),
  );
}

const PANELS: Record<string, Panel> = {
  Flow: flowPanel,
  Display: displayPanel,
  Method: methodPanel,
  Share: saveControls,
};

/** The settings beside the stage. They are made anew for each case, and when a choice changes which there are. */
export function mountPanels(session: Session): void {
  const redraws = Object.entries(PANELS).map(([title, panel]) => {
    const body = h('div', { className: 'controls' });
    const section = byId('panels').appendChild(
      h('details', { open: true, hidden: true }, h('summary', {}, title), body),
    );
    const redraw = (): void => {
      if (session.run) section.hidden = !fill(body, ...panel(session, session.run, redraw)).firstChild;
    };
    return redraw;
  });
  for (const happening of ['opened', 'refused'] as const)
    session.on(happening, () => redraws.forEach((redraw) => redraw()));
  let shown: string | undefined;
  session.on('applied', () => {
    const now = JSON.stringify([session.run?.facts.hasNoLimit, session.run?.facts.refusals]);
    if (now !== shown) redraws[Object.keys(PANELS).indexOf('Method')]();
    shown = now;
  });
  mountBodyTool(session, redraws[0]);
}
