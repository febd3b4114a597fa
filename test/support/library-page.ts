import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';
import { servePage } from '../../host/node/page-server.js';
import { afterFile } from './cleanup.js';
import { scratchFolder } from './scratch.js';

const ENTRIES = ['api', 'view', 'doctor'];

/** Serves an empty page until the file's tests end. Beside it, `bowshock.js` has the exports of all browser entries. */
export async function serveLibrary() {
  const outDir = scratchFolder();
  const entry = join(outDir, 'entry.js');
  const files = ENTRIES.map((name) => fileURLToPath(new URL(`../../dist/host/${name}/index.js`, import.meta.url)));
  writeFileSync(entry, files.map((file) => `export * from ${JSON.stringify(file)};`).join('\n'));
  const lib = { entry, formats: ['es'], fileName: () => 'bowshock.js' };
  await build({
    configFile: false,
    logLevel: 'silent',
    build: { outDir, minify: false, lib, rolldownOptions: { output: { chunkFileNames: '[name].js' } } },
  });
  const server = await servePage(pathToFileURL(`${outDir}/`));
  afterFile(server.close);
  return server.url;
}
