/** Kernels with an invocation for each item of a list, whose length is known only when they are dispatched. */

export const SPARSE_WORKGROUP = 64;
/** Workgroups along the first dimension of a dispatch, within the default limit. */
const COLUMNS = 32768;
export const SPARSE_INDEX = `id.x + id.y * ${COLUMNS * SPARSE_WORKGROUP}u`;

export function sparseWorkgroups(items: number): [number, number] {
  const groups = Math.max(1, Math.ceil(items / SPARSE_WORKGROUP));
  return [Math.min(groups, COLUMNS), Math.ceil(groups / COLUMNS)];
}

/** Copies chosen values of a buffer to a list or from it, so that the host need not read or write it all. */
export function pickShader(isWriting: boolean): string {
  return /* wgsl */ `
@group(0) @binding(0) var<storage, ${isWriting ? 'read_write' : 'read'}> data: array<f32>;
@group(0) @binding(1) var<storage, read> indices: array<u32>;
@group(0) @binding(2) var<storage, read_write> values: array<f32>;

@compute @workgroup_size(${SPARSE_WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let item = ${SPARSE_INDEX};
  if (item >= arrayLength(&indices)) { return; }
  ${isWriting ? 'data[indices[item]] = values[item]' : 'values[item] = data[indices[item]]'};
}
`;
}
