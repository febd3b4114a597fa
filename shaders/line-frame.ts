import { product } from '../src/base/lists.js';
import { clockStruct } from './control-block.js';
import type { FrameParts } from './kernel-frame.js';
import { libraryFor } from './math-library.js';
import { SPARSE_INDEX, SPARSE_WORKGROUP } from './sparse.js';

/** Wraps generated code in a kernel with an invocation for each item of each line. They are numbered along x first. */
export function frameLines(parts: FrameParts, axis: number, items: string): string {
  const { layout, region, skipIf } = parts;
  const across = (values: readonly number[], own: string): string =>
    `vec3i(${values.map((value, other) => (other === axis ? own : value)).join(', ')})`;
  const lines = product(region.size.filter((_, other) => other !== axis));
  const main = /* wgsl */ `
@compute @workgroup_size(${SPARSE_WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let number = i32(${SPARSE_INDEX});
  let items = i32(${items});
  if (clock.is_stepping == 0u || number >= ${lines} * items${skipIf ? ` || ${skipIf}` : ''}) { return; }
  let size = ${across(region.size, 'items')};
  let at = ${across(region.start, '0')} + vec3i(number % size.x, number / size.x % size.y, number / (size.x * size.y));
  let line = ${layout.origin} + dot(at, ${across(layout.strides, '0')});
  ${[...parts.setup, ...parts.body, ...parts.results].join('\n  ')}
}
`;
  return /* wgsl */ `// ${parts.name}
${clockStruct(main.includes('clock.series'))}
@group(0) @binding(0) var<uniform> clock: Clock;
${parts.declarations.join('\n')}
${libraryFor(main)}${main}`;
}
