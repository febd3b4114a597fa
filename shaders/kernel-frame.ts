import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';
import type { Offset } from '../src/expression/node.js';
import type { Layout, Region } from '../src/grid/layout.js';
import { product } from '../src/lists.js';
import type { Shape } from '../src/plan/schedule.js';
import { libraryFor } from './math-library.js';

export const WORKGROUP_SIZE = 64;
/** The default limit on workgroups along one dimension of a dispatch. */
const MOST_WORKGROUPS = 65535;

/** The generated parts of a kernel, each a list of lines. */
export interface FrameParts {
  readonly name: string;
  readonly layout: Layout;
  readonly region: Region;
  readonly shape: Shape;
  readonly warmup: number;
  readonly declarations: readonly string[];
  /** A condition under which the kernel has nothing to do. */
  readonly skipIf?: string;
  readonly setup: readonly string[];
  readonly body: readonly string[];
  readonly results: readonly string[];
  readonly carries: readonly string[];
  readonly finish: readonly string[];
}

const vector = (values: readonly number[]): string => `vec3i(${values.join(', ')})`;
const indent = (lines: readonly string[], depth: number): string => lines.join(`\n${'  '.repeat(depth)}`);

/**
 * Wraps generated code in a kernel with no barriers. Invocations are numbered along x first, so neighbours read
 * neighbouring memory. Each marches along an axis, and touches a register once, at the end.
 */
export function frameKernel(parts: FrameParts): { code: string; workgroups: readonly [number, number] } {
  const { layout, region, shape } = parts;
  const tile = shape.block.map((width, axis) => width * (axis === shape.marchAxis ? shape.marchLength : 1));
  const tiles = region.size.map((cells, axis) => Math.ceil(cells / tile[axis])) as unknown as Offset;
  const groups = Math.ceil(product(tiles) / WORKGROUP_SIZE);
  const rows = Math.ceil(groups / MOST_WORKGROUPS);
  const columns = Math.ceil(groups / rows);
  const along = 'xyz'[shape.marchAxis];

  const main = wgsl`
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = i32(id.x + id.y * ${columns * WORKGROUP_SIZE}u);
  if (clock.is_stepping == 0u || tile >= ${product(tiles)}${parts.skipIf ? ` || ${parts.skipIf}` : ''}) { return; }
  let first = ${vector(region.start)} + ${vector(tile)} * vec3i(tile % ${tiles[0]}, tile / ${tiles[0]} % ${tiles[1]}, tile / ${tiles[0] * tiles[1]});
  var at = first;
  var cell = ${layout.origin} + dot(first, ${vector(layout.strides)});
  ${indent(parts.setup, 1)}
#if ${shape.marchLength > 1}
  let last = min(first.${along} + ${shape.marchLength}, ${region.start[shape.marchAxis] + region.size[shape.marchAxis]});
  cell -= ${parts.warmup * layout.strides[shape.marchAxis]};
  for (at.${along} -= ${parts.warmup}; at.${along} < last; at.${along}++) {
    ${indent(parts.body, 2)}
#if ${parts.warmup > 0}
    if (at.${along} >= first.${along}) {
      ${indent(parts.results, 3)}
    }
#else
    ${indent(parts.results, 2)}
#endif
    ${indent(parts.carries, 2)}
    cell += ${layout.strides[shape.marchAxis]};
  }
#else
  ${indent([...parts.body, ...parts.results], 1)}
#endif
  ${indent(parts.finish, 1)}
}
`.replace(/\n\s*\n/g, '\n');
  const code = `// ${parts.name.replace(/[^\w ,.-]/g, '_')}
struct Clock { is_stepping: u32, dt: f32, time: f32 }
@group(0) @binding(0) var<uniform> clock: Clock;
${parts.declarations.join('\n')}
${libraryFor(main)}${main}`;
  return { code, workgroups: [columns, rows] };
}
