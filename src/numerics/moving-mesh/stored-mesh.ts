import { CaseError } from '../../base/errors.js';
import { product, range } from '../../base/lists.js';
import type { FloatArray } from '../../base/precision.js';
import { copyBox, putInterior, takeInterior, type Corner } from '../../ir/fields/boxes.js';
import type { Layout } from '../../ir/fields/layout.js';
import type { NamedArray } from '../../ir/runtime/engine.js';
import { AXIS_NAMES, type Grid } from '../../mesh/grid/grid.js';
import { cellSizes, nodesOf, toleranceOf } from '../../mesh/grid/positions.js';
import type { CarriedPlanes } from '../step/carried.js';
import type { MovingMesh } from './mesh.js';

const PREFIX = 'mesh/';

function nodeShape({ grid }: MovingMesh): number[] {
  return grid.cells.map((count) => count + 1).reverse();
}

/** The nodes' place in one plane of a padded state. */
function nodesIn({ grid }: MovingMesh, { halo, plane }: Layout, state: FloatArray, component: number): Corner {
  return {
    data: state.subarray(component * plane, (component + 1) * plane),
    shape: grid.cells.map((count, axis) => count + 2 * halo[axis]).reverse(),
    start: grid.cells.map((_, axis) => halo[axis] - 1).reverse(),
  };
}

function bare(mesh: MovingMesh, data: FloatArray): Corner {
  return { data, shape: nodeShape(mesh), start: [0, 0] };
}

function takeNodes(mesh: MovingMesh, layout: Layout, state: FloatArray, component: number): FloatArray {
  const data = new (state instanceof Float32Array ? Float32Array : Float64Array)(product(nodeShape(mesh)));
  copyBox(nodesIn(mesh, layout, state, component), bare(mesh, data), nodeShape(mesh));
  return data;
}

function putNodes(mesh: MovingMesh, layout: Layout, state: FloatArray, component: number, data: FloatArray): void {
  copyBox(bare(mesh, data), nodesIn(mesh, layout, state, component), nodeShape(mesh));
}

/** The grid as a state has it. Its box is the least that holds the nodes. */
function gridIn(mesh: MovingMesh, layout: Layout, state: FloatArray): Grid {
  const nodes = mesh.grid.lower.map((origin, axis) => {
    const [coarse, fine] = mesh.planesOf(axis).map((plane) => takeNodes(mesh, layout, state, plane));
    return new Float64Array(coarse.length).map((_, node) => origin + coarse[node] + fine[node]);
  });
  const [lower, upper] = [Math.min, Math.max].map((pick) => nodes.map((each) => each.reduce((a, b) => pick(a, b))));
  return {
    cells: [...mesh.grid.cells],
    lower,
    upper,
    ...(nodes.length > 1 ? { nodes } : { edges: nodes }),
    moving: true,
  };
}

/** Gives the cells of a state the masses that their densities make on this grid. */
function weighCells(mesh: MovingMesh, layout: Layout, state: FloatArray, grid = gridIn(mesh, layout, state)): void {
  const rho = takeInterior(layout, state, 0);
  putInterior(
    layout,
    state,
    mesh.massPlane,
    cellSizes(grid).map((size, cell) => size * rho[cell]),
  );
}

/** Adds the first grid to a state that has its conserved variables. */
function putFirstMesh(mesh: MovingMesh, layout: Layout, state: FloatArray): void {
  nodesOf(mesh.grid).forEach((values, axis) =>
    mesh.planesOf(axis).forEach((plane, part) =>
      putNodes(
        mesh,
        layout,
        state,
        plane,
        values.map((value) => mesh.split(value - mesh.grid.lower[axis])[part]),
      ),
    ),
  );
  weighCells(mesh, layout, state, mesh.grid);
}

function nodePlanes(mesh: MovingMesh): [name: string, plane: number][] {
  return range(mesh.dimensions).flatMap((axis) =>
    mesh
      .planesOf(axis)
      .map((plane, part): [string, number] => [`${PREFIX}${AXIS_NAMES[axis]}_${part ? 'fine' : 'coarse'}`, plane]),
  );
}

/** What the stored coordinates, the periods and the walls' normals depend on. */
function outlineOf({ grid }: MovingMesh): Float64Array {
  const row = grid.cells[0];
  const corners = nodesOf(grid).flatMap((values) => [0, row, -1 - row, -1].map((node) => values.at(node) as number));
  return Float64Array.from([...grid.lower, ...corners]);
}

/** The mesh's arrays in a checkpoint. */
function saveMesh(mesh: MovingMesh, layout: Layout, state: FloatArray): [string, NamedArray][] {
  const outline = outlineOf(mesh);
  return [
    [`${PREFIX}outline`, { data: outline, shape: [outline.length] }],
    [`${PREFIX}mass`, { data: takeInterior(layout, state, mesh.massPlane), shape: mesh.grid.cells.toReversed() }],
    ...nodePlanes(mesh).map(([name, plane]): [string, NamedArray] => [
      name,
      { data: takeNodes(mesh, layout, state, plane), shape: nodeShape(mesh) },
    ]),
  ];
}

/** Puts a checkpoint's mesh into a state. */
function restoreMesh(
  mesh: MovingMesh,
  layout: Layout,
  state: FloatArray,
  arrays: ReadonlyMap<string, NamedArray>,
): void {
  const outline = arrays.get(`${PREFIX}outline`)?.data;
  if (!outline) throw new CaseError(['grid', 'moving'], 'the checkpoint is of a fixed grid. Keep that, or run afresh.');
  if (!outlineOf(mesh).every((value, place) => Math.abs(value - outline[place]) <= toleranceOf(mesh.grid))) {
    throw new CaseError(['grid'], "the checkpoint's mesh set out from another grid. Keep the grid, or run afresh.");
  }
  const take = (name: string, shape: readonly number[]): FloatArray => {
    const array = arrays.get(name);
    if (array?.data.length === product(shape)) return array.data;
    throw new CaseError([], `the checkpoint has no whole array "${name}". Use another checkpoint, or run afresh.`);
  };
  putInterior(layout, state, mesh.massPlane, take(`${PREFIX}mass`, mesh.grid.cells));
  for (const [name, plane] of nodePlanes(mesh)) putNodes(mesh, layout, state, plane, take(name, nodeShape(mesh)));
}

export function meshPlanes(mesh: MovingMesh): CarriedPlanes {
  return {
    names: [
      'mass',
      ...nodePlanes(mesh)
        .toSorted((a, b) => a[1] - b[1])
        .map(([name]) => name),
    ],
    initialise: (layout, state) => putFirstMesh(mesh, layout, state),
    save: (layout, state) => saveMesh(mesh, layout, state),
    restore: (layout, state, arrays) => (restoreMesh(mesh, layout, state, arrays), true),
    follow: (layout, state, fields) => fields.includes('rho') && weighCells(mesh, layout, state),
    geometry: {
      gridIn: (layout, state) => gridIn(mesh, layout, state),
      gradient: (field, u) => mesh.gradient(field, u),
    },
  };
}
