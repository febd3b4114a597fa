import { button, row } from './controls.js';
import { byId, fill, h } from './dom.js';
import type { Session } from './session.js';

/** The case as text, with line numbers and the line of its fault marked. */
export function mountEditor(session: Session): void {
  const gutter = h('div', { className: 'gutter', ariaHidden: 'true' });
  const area = h('textarea', { name: 'case', ariaLabel: 'The case, in YAML', spellcheck: false, wrap: 'off' });
  const verdict = h('p', { id: 'verdict' });
  area.setAttribute('aria-describedby', verdict.id);
  area.autocapitalize = 'off';
  /** Text that has been typed and not yet run is never overwritten. */
  let isDraft = false;

  const number = (faulty?: number): void => {
    const count = Math.min(5000, area.value.split('\n').length);
    const lines = Array.from({ length: count }, (_, line) =>
      h('div', { className: line + 1 === faulty ? 'faulty' : '' }, String(line + 1)),
    );
    fill(gutter, ...lines).scrollTop = area.scrollTop;
  };
  const run = (): void => {
    isDraft = false;
    session.open({ ...session.setup, text: area.value, checkpoint: undefined });
  };
  const show = (): void => {
    const { fault } = session;
    if (!isDraft && area.value !== session.setup.text) area.value = session.setup.text;
    area.ariaInvalid = String(Boolean(fault));
    verdict.className = fault ? 'fault' : '';
    const where = fault?.line && !fault.message.startsWith('line') ? `Line ${fault.line}: ` : '';
    verdict.textContent = fault ? where + fault.message : 'Ctrl+Enter runs the case. The controls edit this text too.';
    number(fault?.line);
    const marked = gutter.querySelector<HTMLElement>('.faulty');
    if (marked) area.scrollTop = marked.offsetTop - area.clientHeight / 2;
  };
  area.addEventListener('input', () => {
    isDraft = true;
    number();
  });
  area.addEventListener('scroll', () => (gutter.scrollTop = area.scrollTop));
  area.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) run();
  });
  session.on('opened', () => (isDraft = false));
  session.on('applied', show);
  session.on('refused', show);
  fill(
    byId('editor'),
    h('div', { className: 'code' }, gutter, area),
    row(button('Run', run, { className: 'primary' }), verdict),
  );
}
