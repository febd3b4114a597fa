import { mountAnalysis } from './analysis.js';
import { mountBenchmark } from './benchmark.js';
import { FIRST_CASE, builtInTexts, fittedText } from './built-in.js';
import { byId, messageOf } from './dom.js';
import { mountEditor } from './editor.js';
import { mountGallery } from './gallery.js';
import { decodeLink } from './link.js';
import { openMachine } from './machine.js';
import { dismiss, notify } from './notices.js';
import { mountDrop } from './open-files.js';
import { mountPanels } from './panels.js';
import { mountPlots } from './plots.js';
import { Session } from './session.js';
import { mountTransport, showDock } from './transport.js';

const session = new Session(await openMachine());
for (const mount of [mountTransport, mountPanels, mountPlots, mountEditor, mountDrop]) mount(session);

session.on('applied', () => {
  const { title = session.setup.name, description = '' } = session.run?.value ?? {};
  byId('title').textContent = title;
  byId('description').textContent = description;
  document.title = `${title} · Bowshock`;
});
/** Counts in a doubt grow as the run goes, which makes it no new one. */
const kindOf = (warning: string): string => warning.replace(/[\d.]+/g, '');
let warned: string[] = [];
function showDoubts(): void {
  const warnings = session.run?.simulations[0].warnings ?? [];
  if (warnings.some((each) => !warned.includes(kindOf(each)))) notify('doubts', warnings.join(' '));
  if (warnings.length === 0) dismiss('doubts');
  warned = warnings.map(kindOf);
}
for (const happening of ['applied', 'frame', 'status'] as const) session.on(happening, showDoubts);
session.on('refused', () => {
  if (session.run) return;
  byId('title').textContent = 'This case does not run yet';
  showDock('editor');
});

/** Pages that are made when they are first opened. */
const unmounted = new Map([
  ['gallery', mountGallery],
  ['analysis', mountAnalysis],
  ['benchmark', (page: HTMLElement) => mountBenchmark(page, session)],
]);
const PAGES = ['tunnel', ...unmounted.keys()];

function openBuiltIn(name: string): void {
  const text = builtInTexts.get(name);
  if (text === undefined) throw new Error(`No built-in case is called "${name}". The gallery has them all.`);
  session.open({ name, text: fittedText(text, session.machine.comfortableCells) });
}

/** The address is `#page`, `#case=name` or `#link=code`. */
async function route(): Promise<void> {
  const [key, value = ''] = location.hash.slice(1).split('=');
  const page = PAGES.includes(key) ? key : 'tunnel';
  for (const name of PAGES) {
    byId(`page-${name}`).hidden = name !== page;
    (document.querySelector(`nav [href="#${name}"]`) as Element).ariaCurrent = name === page ? 'page' : null;
  }
  unmounted.get(page)?.(byId(`page-${page}`));
  unmounted.delete(page);
  scrollTo(0, 0);
  dismiss('address');
  session.setShown(page === 'tunnel');
  try {
    if (key === 'case') openBuiltIn(value);
    if (key === 'link') session.open(await decodeLink(value));
  } catch (error) {
    notify('address', messageOf(error));
  }
  if (page === 'tunnel' && !session.setup.text) openBuiltIn(FIRST_CASE);
}

addEventListener('hashchange', () => void route());
await route();
