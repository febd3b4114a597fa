import type { List } from '../src/ir/kernel/list.js';
import { clockStruct } from './control-block.js';
import type { FrameParts } from './kernel-frame.js';
import { libraryFor } from './math-library.js';
import { SPARSE_INDEX, SPARSE_WORKGROUP } from './sparse.js';

/** Wraps generated code in a kernel with an invocation for each row of the table, which is bound from `binding` on. */
export function frameList(parts: FrameParts, { cells, components }: List, binding: number): string {
  const main = /* wgsl */ `
@compute @workgroup_size(${SPARSE_WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let row = ${SPARSE_INDEX};
  let first_place = row * ${cells}u;
  let first_number = row * ${components}u;
  if (clock.is_stepping == 0u || first_place + ${cells}u > arrayLength(&places)) { return; }
  ${[...parts.setup, ...parts.body, ...parts.results].join('\n  ')}
}
`;
  return /* wgsl */ `// ${parts.name}
${clockStruct(main.includes('clock.series'))}
@group(0) @binding(0) var<uniform> clock: Clock;
${parts.declarations.join('\n')}
@group(0) @binding(${binding}) var<storage, read> places: array<u32>;
@group(0) @binding(${binding + 1}) var<storage, read> numbers: array<f32>;
${libraryFor(main)}${main}`;
}
