import { wgsl } from 'wgsl-preprocessor/wgsl-preprocessor.js';
import { product } from '../src/base/lists.js';
import { offsetOf, type Offset } from '../src/ir/expression/node.js';
import type { Layout, Region } from '../src/ir/fields/layout.js';
import type { Shape } from '../src/ir/kernel/schedule.js';
import { clockStruct } from './control-block.js';
import { libraryFor } from './math-library.js';

/** The default limit on workgroups along one dimension of a dispatch. */
const MOST_WORKGROUPS = 65535;

/** The generated parts of a kernel, each a list of lines. */
export interface FrameParts {
  readonly name: string;
  readonly layout: Layout;
  readonly region: Region;
  readonly shape: Shape;
  readonly warmup: number;
  readonly haloThreads: number;
  readonly workgroupSize: number;
  readonly workgroupRows: number;
  readonly hasSubgroups: boolean;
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
const unravel = (index: string, [nx, ny]: Offset): string =>
  `vec3i(${index} % ${nx}, ${index} / ${nx} % ${ny}, ${index} / ${nx * ny})`;
const indent = (lines: readonly string[], depth: number): string => lines.join(`\n${'  '.repeat(depth)}`);

/** How invocations cover a region. Each takes a box of cells, and they are numbered along x first. */
interface Cover {
  readonly tile: Offset;
  readonly tiles: Offset;
  /** A workgroup's invocations along each axis, if they do not lie in a line, and how many such boxes there are. */
  readonly patch?: Offset;
  readonly patches: Offset;
  /** Workgroups along the first dimension of the dispatch. */
  readonly columns: number;
}

/** Invocations that never meet. Each marches along an axis, and touches a reducer once, at the end. */
function independent(parts: FrameParts, { tile, tiles, columns }: Cover): string {
  const { layout, region, shape, workgroupSize } = parts;
  const along = 'xyz'[shape.marchAxis];
  return wgsl`
@compute @workgroup_size(${workgroupSize})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let tile = i32(id.x + id.y * ${columns * workgroupSize}u);
  if (clock.is_stepping == 0u || tile >= ${product(tiles)}${parts.skipIf ? ` || ${parts.skipIf}` : ''}) { return; }
  let first = ${vector(region.start)} + ${vector(tile)} * ${unravel('tile', tiles)};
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
`;
}

/**
 * Invocations that work as a group: in a patch, at barriers or in subgroups. All take the same path, and those with no cell only skip their
 * results. Each workgroup and each row starts with invocations that store nothing.
 */
function collective(parts: FrameParts, { tile, tiles, patch, patches, columns }: Cover): string {
  const { layout, region, shape, workgroupSize, haloThreads, warmup } = parts;
  const along = 'xyz'[shape.marchAxis];
  return wgsl`
@compute @workgroup_size(${workgroupSize})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (clock.is_stepping == 0u) { return; }
  let number = group.x + group.y * ${columns}u;
#if ${Boolean(patch)}
  let place = ${vector(patch ?? [])} * ${unravel('i32(number)', patches)} + ${unravel('i32(lane)', patch ?? tiles)};
  let has_cells = all(place < ${vector(tiles)});
#else
  let tile = i32(number * ${workgroupSize - haloThreads}u + lane);
  let place = ${unravel('tile', tiles)} - ${vector([haloThreads, 0, 0])};
  let has_cells = lane >= ${haloThreads}u && place.x >= 0 && tile < ${product(tiles)};
#endif
  var at = ${vector(region.start)} + ${vector(tile)} * place;
  at.${along} -= ${warmup};
  var cell = ${layout.origin} + dot(at, ${vector(layout.strides)});
  ${indent(parts.setup, 1)}
  for (var marched = ${-warmup}; marched < ${shape.marchLength}; marched++) {
    ${indent(parts.body, 2)}
    if (has_cells && marched >= 0 && at.${along} < ${region.start[shape.marchAxis] + region.size[shape.marchAxis]}) {
      ${indent(parts.results, 3)}
    }
    ${indent(parts.carries, 2)}
    at.${along}++;
    cell += ${layout.strides[shape.marchAxis]};
  }
  ${indent(parts.finish, 1)}
}
`;
}

/** Wraps generated code in a kernel. Neighbouring invocations lie along x, so they read neighbouring memory. */
export function frameKernel(parts: FrameParts): {
  code: string;
  workgroups: readonly [number, number];
  footprint: Offset;
} {
  const { region, shape, workgroupSize, workgroupRows, haloThreads } = parts;
  const tile = offsetOf((axis) => shape.block[axis] * (axis === shape.marchAxis ? shape.marchLength : 1));
  const tiles = offsetOf((axis) => Math.ceil(region.size[axis] / tile[axis]) + (axis === 0 ? haloThreads : 0));
  const across = [1, 2].find((axis) => tile[axis] === 1 && tiles[axis] >= workgroupRows);
  const patch =
    workgroupRows > 1 && haloThreads === 0 && across
      ? offsetOf((axis) => (axis === 0 ? workgroupSize / workgroupRows : axis === across ? workgroupRows : 1))
      : undefined;
  const patches = offsetOf((axis) => Math.ceil(tiles[axis] / (patch?.[axis] ?? 1)));
  const groups = patch ? product(patches) : Math.ceil(product(tiles) / (workgroupSize - haloThreads));
  const rows = Math.ceil(groups / MOST_WORKGROUPS);
  const columns = Math.ceil(groups / rows);
  const footprint = offsetOf((axis) => {
    const invocations = patch?.[axis] ?? Math.max(1, (workgroupSize - haloThreads) / product(tiles.slice(0, axis)));
    return Math.min(region.size[axis], tile[axis] * invocations);
  });

  const frame = haloThreads > 0 || patch || parts.hasSubgroups ? collective : independent;
  const main = frame(parts, { tile, tiles, patch, patches, columns }).replace(/\n\s*\n/g, '\n');
  const code = `// ${parts.name.replace(/[^\w ,.-]/g, '_')}
${parts.hasSubgroups ? 'enable subgroups;\n' : ''}${clockStruct(main.includes('clock.series'))}
@group(0) @binding(0) var<uniform> clock: Clock;
${parts.declarations.join('\n')}
${libraryFor(main)}${main}`;
  return { code, workgroups: [columns, rows], footprint };
}
