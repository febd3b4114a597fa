import { EXIT } from '../../run/exit.js';
import { OutputFolder, type FolderUse } from '../../run/output-folder.js';
import { say } from '../../run/report.js';

/** What a command has found out. */
export interface Findings {
  readonly data: object;
  readonly text: string;
  /** The exit status. */
  readonly status: number;
  /** PNGs by name. */
  readonly plots: Readonly<Record<string, Uint8Array>>;
}

/** A command that finds something out, and the names of the files that it will write, without their extensions. */
export interface Study extends FolderUse {
  readonly folder: string;
  readonly name: string;
  readonly plots: readonly string[];
  readonly asJson?: boolean;
}

/** Prints what `find` gives, as text or JSON, and writes it in place of the command's last findings. */
export function publish(study: Study, find: () => Promise<Findings | undefined>): Promise<number> {
  const files = [`${study.name}.json`, ...study.plots.map((plot) => `${plot}.png`)];
  return OutputFolder.with(study.folder, study, async (folder) => {
    await folder.requireFree(files);
    const findings = await find();
    if (!findings) return EXIT.failed;
    const json = JSON.stringify(findings.data, null, 2);
    await folder.remove((name) => !files.includes(name));
    await folder.write(files[0], `${json}\n`);
    for (const [plot, png] of Object.entries(findings.plots)) await folder.write(`${plot}.png`, png);
    console.log(study.asJson ? json : findings.text);
    say(`See ${files.join(', ')} in ${folder.path}`);
    return findings.status;
  });
}
