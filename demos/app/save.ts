import { encodeNpy } from 'bowshock/formats';
import { strToU8, zipSync } from 'fflate';
import { button } from './controls.js';
import { download, h, messageOf } from './dom.js';
import { encodeLink } from './link.js';
import { notify } from './notices.js';
import { openFiles } from './open-files.js';
import type { Run, Session } from './session.js';

const VIDEO_TYPES = ['video/webm;codecs=vp9', 'video/webm', 'video/mp4'];

let recorder: MediaRecorder | undefined;
let onFrame: (() => void) | undefined;

/** Draws the stage's views on one canvas, as they lie on the page. Video needs even sides. */
function compose({ stage }: Session, canvas = h('canvas', { width: 0 })): HTMLCanvasElement {
  const whole = stage.element.getBoundingClientRect();
  if (canvas.width === 0)
    [canvas.width, canvas.height] = [whole.width, whole.height].map(
      (side) => 2 * Math.round((side * devicePixelRatio) / 2),
    );
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const { backgroundColor, color, fontFamily } = getComputedStyle(stage.canvases[0]);
  context.setTransform(canvas.width / whole.width, 0, 0, canvas.height / whole.height, 0, 0);
  context.fillStyle = backgroundColor;
  context.fillRect(0, 0, whole.width, whole.height);
  Object.assign(context, { fillStyle: color, font: `13px ${fontFamily}`, textAlign: 'center' });
  for (const source of stage.canvases.slice(0, stage.views.length)) {
    const { x, y, width, height } = source.getBoundingClientRect();
    context.drawImage(source, x - whole.x, y - whole.y, width, height);
    context.fillText(source.previousElementSibling?.textContent ?? '', x - whole.x + width / 2, y - whole.y - 4);
  }
  return canvas;
}

function toggleRecording(session: Session, redraw: () => void): void {
  if (recorder) return recorder.stop();
  const mimeType = VIDEO_TYPES.find((type) => globalThis.MediaRecorder?.isTypeSupported(type));
  if (!mimeType) throw new Error('This browser cannot record video. Save pictures in its place.');
  const canvas = compose(session);
  const pieces: Blob[] = [];
  if (!onFrame) session.on('frame', () => recorder && onFrame?.());
  onFrame = () => void compose(session, canvas);
  recorder = new MediaRecorder(canvas.captureStream(), { mimeType, videoBitsPerSecond: 8e6 });
  recorder.ondataavailable = ({ data }) => pieces.push(data);
  recorder.onstop = () => {
    recorder = undefined;
    download(`${session.setup.name}.${mimeType.includes('mp4') ? 'mp4' : 'webm'}`, ...pieces);
    redraw();
  };
  recorder.start();
  session.setPlaying(true);
  redraw();
}

/** The primitive fields and the one on show, all of one moment, with the case. */
async function saveData({ setup, facts, simulations: [simulation] }: Run): Promise<void> {
  const names = [...new Set([...facts.primitives, setup.display?.field ?? facts.primitives[0]])];
  const [grid, ...fields] = await Promise.all([simulation.readGrid(), ...names.map((name) => simulation.read(name))]);
  const nodes = (grid.moving && (grid.nodes ?? grid.edges)) || [];
  const nodeShape = grid.cells.map((count) => count + 1).reverse();
  const { time, steps } = simulation;
  const files = {
    ...Object.fromEntries(fields.map(({ data, shape }, place) => [`${names[place]}.npy`, encodeNpy(data, shape)])),
    ...Object.fromEntries(nodes.map((data, axis) => [`${'xy'[axis]}_nodes.npy`, encodeNpy(data, nodeShape)])),
    'case.yaml': strToU8(setup.text),
    'summary.json': strToU8(JSON.stringify({ time, steps, backend: simulation.backend })),
  };
  download(`${setup.name}.zip`, zipSync(files, { level: 0 }));
}

async function shareLink({ setup }: Run): Promise<void> {
  history.replaceState(null, '', `#link=${await encodeLink(setup)}`);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  notify(
    'news',
    isCopied ? 'The link is copied. It holds the case and the display.' : 'The link is in the address bar.',
  );
}

export function saveControls(session: Session, _: Run, redraw: () => void): HTMLElement[] {
  const action = (name: string, task: (run: Run) => unknown, extra: Partial<HTMLButtonElement> = {}): HTMLElement =>
    button(
      name,
      async () => {
        try {
          if (session.run) await task(session.run);
        } catch (error) {
          notify('run', messageOf(error));
        }
      },
      extra,
    );
  const picker = h('input', { type: 'file', multiple: true, hidden: true });
  picker.onchange = () => void openFiles(session, [...(picker.files ?? [])]).finally(() => (picker.value = ''));
  return [
    h(
      'div',
      { className: 'thirds' },
      action('Link', shareLink),
      action('Picture', ({ setup }) => compose(session).toBlob((blob) => blob && download(`${setup.name}.png`, blob))),
      Object.assign(
        action('Video', () => toggleRecording(session, redraw)),
        recorder && { textContent: 'Stop', className: 'recording' },
      ),
      action('Data', saveData, { title: 'NumPy arrays in a zip file' }),
      action('Case file', ({ setup }) => download(`${setup.name}.yaml`, setup.text)),
      action('Checkpoint', async ({ setup, simulations }) =>
        download(`${setup.name}.checkpoint`, (await simulations[0].checkpoint()) as BlobPart),
      ),
    ),
    button('Open files…', () => picker.click()),
    h(
      'p',
      { className: 'hint' },
      'Or drop a case, a checkpoint, an airfoil or the files that a case names on the page.',
    ),
    picker,
  ];
}
