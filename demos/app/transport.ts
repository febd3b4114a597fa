import { button, select } from './controls.js';
import { brief, byId, fill, h } from './dom.js';
import { countOf } from './resolution.js';
import type { Session } from './session.js';

const SPEEDS = [
  { value: '0.25', label: '¼×' },
  { value: '1', label: '1×' },
  { value: '4', label: '4×' },
  { value: 'Infinity', label: 'Full' },
];

/** Opens one section below the stage, or closes them all. */
export function showDock(open: string | undefined): void {
  for (const section of byId('dock').querySelectorAll('section')) {
    section.hidden = section.id !== open;
    byId(`show-${section.id}`).ariaExpanded = String(!section.hidden);
  }
}

/** Play, step and reset, their keys, and the line that says how the run is going. */
export function mountTransport(session: Session): void {
  const togglePlay = (): void => session.setPlaying(!session.wantsPlay);
  const reset = (): void => session.restart();
  const play = button('Play', togglePlay, { className: 'primary', id: 'play', title: 'Space' });
  const status = h('span', { id: 'status' });
  const dockButton = (label: string, id: string): HTMLElement =>
    button(label, () => showDock(byId(id).hidden ? id : undefined), { id: `show-${id}`, ariaExpanded: 'false' });
  fill(
    byId('transport'),
    play,
    button('Step', () => session.step(), { title: 'Full stop' }),
    button('Reset', reset, { title: 'R' }),
    select('Speed', SPEEDS, '1', (speed) => session.setSpeed(Number(speed))),
    status,
    dockButton('Plots', 'plots'),
    dockButton('Case', 'editor'),
  );

  let mark = { at: performance.now(), steps: 0, rate: 0 };
  const update = (): void => {
    const [simulation] = session.run?.simulations ?? [];
    play.textContent = session.wantsPlay ? 'Pause' : 'Play';
    session.stage.element.ariaBusy = String(session.isBusy || session.stepsAsked > 0);
    if (!session.run || !simulation) return;
    const { steps, time } = simulation;
    const now = performance.now();
    if (!session.wantsPlay || steps < mark.steps) mark = { at: now, steps, rate: 0 };
    if (now - mark.at > 1000) mark = { at: now, steps, rate: ((steps - mark.steps) * 1000) / (now - mark.at) };
    const updates = mark.rate * countOf(session.run.facts.cells) * session.run.simulations.length;
    status.textContent = `Step ${steps}${updates ? ` · ${brief(updates / 1e6, 2)} M cell updates/s` : ''}`;
    status.title = `t = ${session.run.simulations.map((each) => each.time).join(' and ') || time}`;
  };
  session.on('status', update);
  session.on('frame', update);

  const shortcuts = new Map([
    [' ', togglePlay],
    ['.', () => session.step()],
    ['r', reset],
  ]);
  addEventListener('keydown', (event) => {
    const typing = event.key === ' ' ? 'textarea, select, input, button, summary, dialog' : 'textarea, select, dialog';
    const action = shortcuts.get(event.key);
    if (!action || byId('page-tunnel').hidden || event.ctrlKey || event.metaKey || event.altKey) return;
    if ((event.target as Element).closest(typing)) return;
    event.preventDefault();
    action();
  });
}
