import { release } from 'node:os';
import * as z from 'zod/mini';
import { read } from '../../../src/base/schema.js';
import { examine } from '../../doctor/examine.js';
import { isDawnInstalled } from '../../node/dawn.js';
import { VERSION } from '../../node/package-root.js';
import { nodePlatform } from '../../node/platform.js';
import { EXIT } from '../../run/exit.js';
import { say } from '../../run/report.js';

export async function doctor(flags: { readonly backend?: string; readonly json?: boolean }): Promise<number> {
  const given = flags.backend ?? (isDawnInstalled() ? 'gpu' : 'chrome');
  const backend = read(z.enum(['gpu', 'chrome']), given, ['--backend']);
  const host = await nodePlatform.open(backend);
  const through = backend === 'gpu' ? 'Dawn' : 'Chrome';
  const platform = `Bowshock ${VERSION}, Node ${process.versions.node}, ${process.platform} ${release()} ${process.arch}, through ${through}`;
  say(`Checking ${host.adapter.name} against the reference. This takes about half a minute.`);
  const { report, ...diagnosis } = await examine(host, platform, {
    // If a driver hangs or crashes, the last of these lines says where.
    onFinding: ({ check }, { done, total }) => say(`${done}/${total} ${check}`),
  }).finally(() => host.close());
  console.log(flags.json ? JSON.stringify({ backend, platform, ...diagnosis }, null, 2) : `\n${report}`);
  return diagnosis.isSound ? EXIT.ok : EXIT.failed;
}
