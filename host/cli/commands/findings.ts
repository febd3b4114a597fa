import { join } from 'node:path';
import { writeWhole } from '../../node/files.js';
import { say } from '../../run/report.js';

/** What a command has found out. */
export interface Findings {
  /** The JSON file's name, without its extension. */
  readonly name: string;
  readonly data: object;
  readonly text: string;
  /** PNGs by name. */
  readonly plots: Readonly<Record<string, Uint8Array>>;
}

/** Prints text or JSON to standard output, and writes the JSON and the plots to a folder that exists. */
export async function publish({ name, data, text, plots }: Findings, folder: string, asJson = false): Promise<void> {
  const json = JSON.stringify(data, null, 2);
  await writeWhole(join(folder, `${name}.json`), `${json}\n`);
  for (const [plot, png] of Object.entries(plots)) await writeWhole(join(folder, `${plot}.png`), png);
  console.log(asJson ? json : text);
  const files = [`${name}.json`, ...Object.keys(plots).map((plot) => `${plot}.png`)];
  say(`See ${files.join(', ')} in ${folder}`);
}
