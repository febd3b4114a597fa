import type { Row, Section } from './section.js';

export interface Outcome {
  readonly section: Section;
  /** Absent if the section was not run. */
  readonly rows?: readonly Row[];
}

const verdictOf = ({ holds, differs }: Row): string => (!holds ? '**broken**' : differs ? '**differs**' : 'agrees');

function tableOf(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** A section that was not run keeps what the previous page said of it. */
function sectionText({ section, rows }: Outcome, previous: string): string {
  if (!rows) return previous.split(/^(?=## )/m).find((text) => text.startsWith(`## ${section.title}\n`)) ?? '';
  const cells = rows.map((row) => [row.quantity, row.paper, row.ours, row.bound, verdictOf(row)]);
  const table = tableOf(['Quantity', 'Paper', 'Bowshock', 'Bound', 'Verdict'], cells);
  return [`## ${section.title}`, section.method, table, section.remarks ?? ''].join('\n\n');
}

export function pageOf(outcomes: readonly Outcome[], adapter: string, previous = ''): string {
  const parts = outcomes
    .map((outcome) => ({ title: outcome.section.title, text: sectionText(outcome, previous) }))
    .filter(({ text }) => text);
  const counts = parts.map(({ title, text }) => [
    `[${title}](#${title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')})`,
    ...['agrees', 'differs', 'broken'].map((verdict) =>
      String(text.match(new RegExp(`\\| \\**${verdict}\\** +\\|$`, 'gm'))?.length ?? 0),
    ),
  ]);
  return `# Validation

Figures from the papers, beside Bowshock's. \`npm run validate\` reruns them all, writes this page, and fails if a bound
is broken; \`npm run validate -- cone\` reruns only the sections with "cone" in their titles. The runs are in f32 on WebGPU,
here on ${adapter}, with the guard off. Those marked f64 are on the \`wasm\` back end. Analysis is in f64.

A bound with no value of its own is about the paper's. A row that _differs_ keeps its bound but does not reproduce the
paper; the text under its table says what is known. To add a comparison, write a file in \`validation/sections/\` and list it in
\`index.ts\` there. The test suite runs every section, without the finest grids.

${tableOf(['Comparison', 'Agree', 'Differ', 'Broken'], counts)}

${parts.map(({ text }) => text).join('\n\n')}
`;
}
