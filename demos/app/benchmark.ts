import { createSimulation, type Case } from 'bowshock';
import { button, select } from './controls.js';
import { doctorPanel } from './doctor.js';
import { brief, download, fill, h, messageOf } from './dom.js';
import { placeOn, type Machine } from './machine.js';
import { countOf } from './resolution.js';
import type { Method, Session } from './session.js';

const SIDES = ['64', '256', '512', '1024', '2048'];
const SAMPLE_SECONDS = 0.25;
const SAMPLES = 4;
/** A sample lasts this many times as long as the device takes to answer, which in Firefox is 0.1 s. */
const SAMPLE_WAITS = 20;

const FILTERED: Method = { scheme: 'rotated-richtmyer', dissipation: 'switched-shuman' };
const WORKLOADS: Record<string, Method & { dimensions: number }> = {
  'Default scheme': { dimensions: 2 },
  'Rotated Richtmyer, filtered': { ...FILTERED, dimensions: 2 },
  'Default scheme, 3D': { dimensions: 3 },
};

/** Steps per second in the fastest sample: other programs can only slow one down. */
async function measure(workload: Case, machine: Machine, signal: AbortSignal): Promise<number> {
  const simulation = await createSimulation(workload, placeOn(machine));
  try {
    const secondsFor = async (work: () => Promise<unknown>): Promise<number> => {
      const began = performance.now();
      await work();
      return Math.max(0.1, performance.now() - began) / 1000;
    };
    // Drivers compile on first use.
    await simulation.step(2, { signal });
    const wait = await secondsFor(async () => simulation.device?.queue.onSubmittedWorkDone());
    const wanted = Math.max(SAMPLE_SECONDS, SAMPLE_WAITS * wait);
    let best = 0;
    for (let samples = 0; samples < SAMPLES;) {
      const steps = Math.ceil(best * wanted) || 2;
      const seconds = await secondsFor(() => simulation.step(steps, { signal }));
      best = Math.max(best, steps / seconds);
      // A sample far too short only serves to size the next.
      if (seconds > wanted / 2) samples++;
    }
    return best;
  } finally {
    simulation.destroy();
  }
}

export function mountBenchmark(page: HTMLElement, session: Session): void {
  let side = session.machine.kind === 'hardware' ? 1024 : 256;
  let running: AbortController | undefined;
  const results: { name: string; cells: number[]; updatesPerSecond: number; machine: string }[] = [];
  const [rows, note] = [h('tbody'), h('p', { className: 'hint', role: 'status' })];
  const save = button('Save results', () => download('benchmark.json', JSON.stringify(results, null, 2)), {
    disabled: true,
  });

  const list = (): void => {
    const fastest = Math.max(...results.map(({ updatesPerSecond }) => updatesPerSecond));
    const line = ({ name, cells, updatesPerSecond }: (typeof results)[number]): HTMLElement =>
      h(
        'tr',
        {},
        h('td', {}, name),
        h('td', {}, cells.join(' × ')),
        h(
          'td',
          {},
          brief(updatesPerSecond / 1e6),
          h('meter', { value: updatesPerSecond / fastest, ariaHidden: 'true' }),
        ),
      );
    fill(rows, ...results.map(line));
    save.disabled = false;
  };
  const runAll = async (signal: AbortSignal): Promise<void> => {
    const { machine } = session;
    for (const [name, { dimensions, ...method }] of Object.entries(WORKLOADS)) {
      note.textContent = `Measuring: ${name}…`;
      const cells = Array<number>(dimensions).fill(Math.round(side ** (2 / dimensions)));
      const initial = { rho: 1, p: 'hypot(x - 0.5, y - 0.5) < 0.25 ? 2 : 1' };
      const workload = {
        equation: 'euler',
        grid: { cells },
        initial,
        boundaries: 'wall',
        time: { steps: 1 },
        ...method,
      };
      results.push({
        name,
        cells,
        updatesPerSecond: (await measure(workload, machine, signal)) * countOf(cells),
        machine: machine.name,
      });
      list();
    }
  };
  const start = button(
    'Measure',
    async () => {
      if (running) return running.abort();
      const { signal } = (running = new AbortController());
      start.textContent = 'Stop';
      note.textContent = await runAll(signal).then(
        () => 'Done.',
        (error: unknown) => (signal.aborted ? 'Stopped.' : messageOf(error)),
      );
      start.textContent = 'Measure';
      running = undefined;
    },
    { className: 'primary' },
  );
  addEventListener('hashchange', () => running?.abort());

  const { name, kind } = session.machine;
  const sizes = SIDES.map((value) => ({ value, label: `${value} × ${value}` }));
  const heading = h(
    'tr',
    {},
    ...['Euler equations', 'Cells', 'Million cell updates per second'].map((text) => h('th', {}, text)),
  );
  fill(
    page,
    h('h1', {}, 'Benchmark'),
    h(
      'p',
      { className: 'lead' },
      `Whole steps, with boundaries and the choice of time step, on: ${name}.`,
      kind !== 'hardware' && " These are not a GPU's figures.",
    ),
    h(
      'div',
      { className: 'split' },
      h(
        'div',
        { className: 'controls box' },
        select('Grid', sizes, String(side), (value) => (side = Number(value))),
        start,
        save,
        note,
      ),
      h('table', { className: 'box' }, h('thead', {}, heading), rows),
    ),
    doctorPanel(session.machine),
  );
}
