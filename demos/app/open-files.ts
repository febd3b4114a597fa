import { caseOfCheckpoint, parseCase } from 'bowshock/formats';
import { stringify } from 'yaml';
import { bodyFromFile } from './bodies.js';
import { withValue } from './case-text.js';
import { messageOf } from './dom.js';
import { notify } from './notices.js';
import type { Session } from './session.js';

const LARGEST_CASE = 2 ** 20;

const stem = ({ name }: File): string => name.replace(/\.\w+$/, '');

/** A case with a fault still opens, so that the editor can show the line. */
async function textOf(file: File): Promise<string> {
  if (file.size > LARGEST_CASE) throw new Error(`"${file.name}" is over 1 MiB. Give a YAML or JSON case.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return parseCase(bytes).text;
  } catch {
    return file.text();
  }
}

async function take(session: Session, file: File): Promise<void> {
  if (/\.(ya?ml|json)$/i.test(file.name)) return session.open({ name: stem(file), text: await textOf(file) });
  if ((await file.slice(0, 8).text()) === 'BOWSHOCK') {
    const { value, files } = await caseOfCheckpoint(file);
    Object.assign(session.files, files);
    return session.open({ name: stem(file), text: stringify(value), checkpoint: file });
  }
  if (session.setup.text.toLowerCase().includes(file.name.toLowerCase())) return session.open(session.setup);
  const body = bodyFromFile(session, file.name);
  if (body)
    session.open({
      ...session.standing,
      text: withValue(session.standing.text, ['bodies'], [body]),
      checkpoint: undefined,
    });
  else notify('news', `"${file.name}" is ready. Name it in the case, after "file:".`);
}

/** Keeps all the files for cases to name, and acts on the case among them, or else on the first. */
export async function openFiles(session: Session, files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  for (const file of files) session.files[file.name] = file;
  location.hash = 'tunnel';
  const first = files.find(({ name }) => /\.(ya?ml|json)$/i.test(name)) ?? files[0];
  await take(session, first).catch((error: unknown) => notify('run', messageOf(error)));
}

export function mountDrop(session: Session): void {
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;
  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(name, (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', name === 'dragover');
      if (name === 'drop') void openFiles(session, [...(event.dataTransfer?.files ?? [])]);
    });
  }
}
