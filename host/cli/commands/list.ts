import { shapes } from '../../../src/mesh/shapes/shapes.js';
import { dissipations } from '../../../src/numerics/dissipation/index.js';
import { movingSchemes } from '../../../src/numerics/moving-mesh/schemes.js';
import { schemes } from '../../../src/numerics/schemes/index.js';
import { boundaryTypes } from '../../../src/physics/boundaries/index.js';
import { equations } from '../../../src/physics/equations/index.js';
import { exactSolutions } from '../../../src/post/exact/index.js';
import { builtInNames, loadCase } from '../../node/case-file.js';
import { EXIT } from '../../run/exit.js';
import { formatTable } from '../../run/report.js';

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
