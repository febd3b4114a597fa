import type { Simulation } from 'bowshock';
import { Chart, type Series } from './chart.js';
import { row, segments, slider } from './controls.js';
import { cutThrough, type Cut } from './cut.js';
import { byId, fill, h } from './dom.js';
import { countOf } from './resolution.js';
import type { Run, Session } from './session.js';

/** Measuring reads the state back, so it gets only this share of the time; and less while nobody looks. */
const DUTY = { shown: 0.2, hidden: 0.04 };
/** Larger grids are measured only while the plots are shown. */
const MOST_CELLS_UNSEEN = 300_000;
const SHORTEST_WAIT = 150;
const LONGEST_HISTORY = 600;

/** Of one simulation at one time: for each chart, its quantities. */
type Reading = Record<'totals' | 'forces' | 'residual', Record<string, number>>;

const lastSeen = new WeakMap<Simulation, { time: number; data: ArrayLike<number> }>();

/** A steady run has its own. For any other, it is the mean rate of change of its first variable, since the last call. */
async function residualOf(simulation: Simulation, { facts, value }: Run): Promise<number> {
  if (value.time.steady !== undefined) return NaN;
  const { data } = await simulation.read(facts.conserved[0]);
  const [{ time }, before] = [simulation, lastSeen.get(simulation)];
  lastSeen.set(simulation, { time, data });
  if (!before) return NaN;
  let sum = 0;
  for (let cell = 0; cell < data.length; cell++) sum += (data[cell] - before.data[cell]) ** 2;
  return Math.sqrt(sum / data.length) / (time - before.time);
}

async function measure(simulation: Simulation, run: Run): Promise<Reading> {
  const [residual, totals, forces] = await Promise.all([
    residualOf(simulation, run),
    simulation.totals(),
    simulation.bodies.length ? simulation.forces() : undefined,
  ]);
  return {
    totals,
    forces: forces ? { drag: forces.dragCoefficient ?? forces.drag, lift: forces.liftCoefficient ?? forces.lift } : {},
    residual: { '': residual },
  };
}

/** On land the surface is the bed, which would set the chart's scale. The view leaves out the same cells. */
async function dryCells(simulation: Run['simulations'][number], field: string): Promise<(cell: number) => boolean> {
  if (field !== 'surface' || !simulation.fields.includes('bed')) return () => false;
  const { data } = await simulation.read('h');
  const film = Math.min(0.05, (data as Float32Array).reduce((a, b) => Math.max(a, b)) / 100);
  return (cell) => data[cell] <= film;
}

/** Histories of forces, residual and totals, and a cut through the field. The second scheme's lines are dashed. */
export function mountPlots(session: Session): void {
  const section = byId('plots');
  const charts = {
    cut: new Chart(),
    forces: new Chart(),
    residual: new Chart({ isLogarithmic: true }),
    totals: new Chart(),
  };
  const cut = { axis: 0, share: 0.5 };
  let history: { time: number; readings: Reading[] }[] = [];
  let [due, isMeasuring] = [0, false];

  let line: Cut | undefined;

  /** In 3D the cut lies in the slice across z. */
  const placeCut = (grid = session.run?.simulations[0].grid): void => {
    const shares = [cut.share, cut.share, session.standing.display?.slice?.[2] ?? 0.5];
    line = grid && cutThrough(grid, cut.axis, shares);
  };

  const drawCut = async ({ simulations, facts, setup }: Run, { places, abscissa, name }: Cut): Promise<void> => {
    const field = setup.display?.field ?? facts.primitives[0];
    const series = simulations.map(async (simulation, place): Promise<Series> => {
      const solid = simulation.bodies.length ? (await simulation.read('solid')).data : [];
      const { data } = await simulation.read(field);
      const isDry = await dryCells(simulation, field);
      return {
        label: '',
        values: places.map((cell) => (solid[cell] || isDry(cell) ? null : data[cell])),
        color: 0,
        isDashed: place > 0,
      };
    });
    charts.cut.set(`${field} along ${name}`, abscissa, await Promise.all(series));
  };

  const drawHistories = ({ value, simulations }: Run): void => {
    const titles = {
      forces: value.freestream ? 'Force coefficients' : 'Forces',
      residual: 'Residual',
      totals: 'Change in totals',
    };
    const isSteady = value.time.steady !== undefined;
    if (isSteady) {
      const residuals = simulations.map(({ residualHistory }) => residualHistory);
      const { steps } = residuals[0];
      const series = residuals.map((each, place) => ({
        label: '',
        values: steps.map((_, n) => each.residuals[n]),
        color: 0,
        isDashed: place > 0,
      }));
      charts.residual.element.hidden = false;
      charts.residual.set('Residual by step', steps, series);
    }
    for (const kind of ['forces', 'residual', 'totals'] as const) {
      if (isSteady && kind === 'residual') continue;
      const series = (history.at(-1)?.readings ?? []).flatMap((latest, place) =>
        Object.keys(latest[kind]).map((name, color): Series => {
          const origin = kind === 'totals' ? history[0].readings[0].totals[name] : 0;
          const values = history.map(({ readings }) => readings[place]?.[kind][name] - origin);
          return { label: place ? '' : name, values, color, isDashed: place > 0 };
        }),
      );
      charts[kind].element.hidden = series.length === 0;
      if (series.length)
        charts[kind].set(
          titles[kind],
          history.map(({ time }) => time),
          series,
        );
    }
  };

  const update = async (): Promise<void> => {
    const { run } = session;
    const began = performance.now();
    const isStill = !run?.player.isPlaying && !section.hidden;
    if (!run || isMeasuring || (began < due && !isStill)) return;
    if (section.hidden && countOf(run.facts.cells) > MOST_CELLS_UNSEEN) return;
    isMeasuring = true;
    try {
      const [{ time }] = run.simulations;
      const kept = history;
      if (time > (kept.at(-1)?.time ?? -1)) {
        kept.push({ time, readings: await Promise.all(run.simulations.map((simulation) => measure(simulation, run))) });
      }
      if (history.length > LONGEST_HISTORY) history = history.filter((_, place) => place % 2 === 0);
      if (section.hidden) return;
      drawHistories(run);
      if (run.value.grid.moving) placeCut(await run.simulations[0].readGrid());
      if (line) await drawCut(run, line);
    } catch {
      // The run was replaced, or has failed and says so itself.
    } finally {
      const spent = performance.now() - began;
      due = began + Math.max(SHORTEST_WAIT, spent / DUTY[section.hidden ? 'hidden' : 'shown']);
      isMeasuring = false;
    }
  };
  const refresh = (): void => {
    due = 0;
    placeCut();
    if (session.run) session.stage.draw().then(update, () => undefined);
  };

  const moveCut = (part: Partial<typeof cut>): void => {
    Object.assign(cut, part);
    refresh();
  };
  const cutControls = row(
    segments(['along x', 'along y'], 'along x', (name) => moveCut({ axis: Number(name === 'along y') })),
    slider('Place of the cut', { min: 0, max: 1, step: 0.01, value: cut.share }, (share) => moveCut({ share })),
  );
  fill(section, h('div', { className: 'charts' }, ...Object.values(charts).map(({ element }) => element)), cutControls);
  session.stage.overlays.push((context, view) => {
    if (section.hidden || !line || cutControls.hidden) return;
    context.save();
    context.beginPath();
    for (const centre of line.centres) context.lineTo(...(view.pixelAt(centre) ?? [0, 0]));
    Object.assign(context, { strokeStyle: '#ffffffa0', lineWidth: 1 }).setLineDash([5, 5]);
    context.stroke();
    context.restore();
  });
  session.on('restarted', () => {
    history = [];
    cutControls.hidden = session.run?.facts.cells.length === 1;
    if (cutControls.hidden) cut.axis = 0;
    refresh();
  });
  session.on('applied', () => (session.run?.value.grid.moving ? refresh() : placeCut()));
  session.on('frame', () => void update());
  session.on('status', () => void update());
  new MutationObserver(refresh).observe(section, { attributeFilter: ['hidden'] });
}
