import { version } from 'bowshock/package.json';
import { button } from './controls.js';
import { h, messageOf } from './dom.js';
import type { Machine } from './machine.js';

/** The checks of `bowshock doctor`, on the page's own device. */
export function doctorPanel({ device }: Machine): HTMLElement {
  let running: AbortController | undefined;
  const note = h('p', { className: 'hint', role: 'status' }, !device && 'There is no WebGPU device to check.');
  const report = h(
    'pre',
    { className: 'box report', tabIndex: 0, ariaLabel: 'Report' },
    'The report will appear here.',
  );
  const copy = button(
    'Copy report',
    async () => {
      note.textContent = await navigator.clipboard.writeText(report.textContent).then(
        () => 'Copied.',
        () => 'The browser refused. Select the report, and copy it.',
      );
    },
    { disabled: true },
  );
  const examine = async (signal: AbortSignal): Promise<string> => {
    const { diagnose } = await import('bowshock/doctor');
    const diagnosis = await diagnose({
      device,
      signal,
      onFinding: ({ check }, { done, total }) => (note.textContent = `${done} of ${total}: ${check}`),
    });
    report.textContent = `Bowshock ${version}\n${diagnosis.report}`;
    copy.disabled = false;
    return diagnosis.isSound ? 'No check failed.' : 'Some checks failed.';
  };
  const start = button(
    'Check this GPU',
    async () => {
      if (running) return running.abort();
      const { signal } = (running = new AbortController());
      [start.textContent, note.textContent] = ['Stop checking', 'Checking…'];
      note.textContent = await examine(signal).catch((error: unknown) =>
        signal.aborted ? 'Stopped.' : messageOf(error),
      );
      start.textContent = 'Check this GPU';
      running = undefined;
    },
    { className: 'primary', disabled: !device },
  );
  addEventListener('hashchange', () => running?.abort());

  return h(
    'section',
    { id: 'doctor' },
    h('h2', {}, 'Is it right?'),
    h(
      'p',
      { className: 'lead' },
      'Half a minute of checks against the reference on the CPU, with a report to paste into a bug report.',
    ),
    h('div', { className: 'split' }, h('div', { className: 'controls box' }, start, copy, note), report),
  );
}
