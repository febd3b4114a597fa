import { shapes } from '../../src/bodies/shapes.js';
import { boundaryTypes } from '../../src/boundaries/index.js';
import { dissipations } from '../../src/dissipation/index.js';
import { equations } from '../../src/equations/index.js';
import { exactSolutions } from '../../src/exact/index.js';
import { movingSchemes } from '../../src/lagrangian/schemes.js';
import { schemes } from '../../src/schemes/index.js';
import { builtInNames, loadCase } from '../node/case-file.js';
import { EXIT } from './exit.js';
import { formatTable } from './report.js';

export async function list({ json }: { json?: boolean }): Promise<number> {
  const cases = await Promise.all(
    (await builtInNames()).map(async (name) => ({ name, summary: (await loadCase(name)).title ?? '' })),
  );
  const groups = {
    cases,
    equations,
    schemes,
    'moving-mesh schemes': movingSchemes,
    dissipation: dissipations,
    boundaries: boundaryTypes,
    shapes,
    exact: exactSolutions,
  };
  const sections = Object.entries(groups).map(
    ([heading, entries]) => `${heading}\n${formatTable(entries.map(({ name, summary }) => [`  ${name}`, summary]))}`,
  );
  console.log(json ? JSON.stringify(groups, [...Object.keys(groups), 'name', 'summary'], 2) : sections.join('\n\n'));
  return EXIT.ok;
}
