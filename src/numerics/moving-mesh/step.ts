import { range } from '../../base/lists.js';
import { abs, max, select, sqrt } from '../../ir/expression/functions.js';
import { offsetOf, type Offset, type ReductionVariable, type Storage } from '../../ir/expression/node.js';
import { STEP_SIZE, STEP_TIME, Scalar, constantOf, leaf, parameter, scalar } from '../../ir/expression/scalar.js';
import { CENTRES, Field, type State } from '../../ir/fields/field.js';
import { interiorOf } from '../../ir/fields/layout.js';
import {
  carriedIn,
  createKernel,
  fieldIn,
  storesOf,
  type Kernel,
  type Reduction,
  type Store,
} from '../../ir/kernel/kernel.js';
import { controlReducers } from '../../ir/plan/time-control.js';
import { wrapAround } from '../../physics/boundaries/basic.js';
import { faultCode } from '../../physics/model/admissibility.js';
import { schemeFaultCode } from '../step/advice.js';
import { ghostKernels, type Fill } from '../step/ghost-fill.js';
import { sourceHalves } from '../step/sources.js';
import type { Space } from '../step/space.js';
import {
  added,
  cellOffset,
  cornerList,
  difference,
  isUpper,
  nodeOffset,
  steepnessOf,
  type CellShape,
  type Span,
} from './cell-shape.js';
import { correct, swelling, type Corner } from './corrector.js';
import { gasOf, parcelAt, parcelOf, shiftAll, type Parcel } from './gas.js';
import { MovingMesh } from './mesh.js';
import { predict } from './predictor.js';
import type { Blend, MovingScheme } from './schemes.js';
import { periodOf, restraintOf, type Sides } from './sides.js';
import type { NodeSwitch } from './switches.js';

/** A node's switch looks at the neighbours of its cells. */
export function haloOf({ axes }: Space): Offset {
  return offsetOf((axis) => (axis < axes.length ? 2 : 0));
}

/**
 * A cell this near to tangling ends the run at the next step. Otherwise ever shorter retries would creep up to the
 * moment of tangling, until rounding stopped the nodes.
 */
const LEAST_SOUNDNESS = 1e-3;

/** The kernels of one step on a moving mesh: the switch's maxima, the nodes, the cells, and the ghost cells. */
export class MovingStep {
  private readonly mesh: MovingMesh;
  private readonly state: State;
  /** The conserved variables, after half a step of gravity. */
  private readonly conserved: State;
  private readonly cell: Parcel;
  private readonly shape: CellShape;
  private readonly halves: ReturnType<typeof sourceHalves>;
  /** What the nodes hand to the cells. */
  private readonly nodal: Storage;
  private readonly isMixed: boolean;

  constructor(
    private readonly space: Space,
    private readonly scheme: MovingScheme,
    private readonly blend: Blend,
    private readonly current: Storage,
  ) {
    const mesh = (this.mesh = new MovingMesh(space.grid, space.equation.conserved.length));
    this.state = this.planesIn(current).values;
    this.halves = sourceHalves(space, scheme);
    const start = new Field(this.state.slice(0, mesh.massPlane), CENTRES);
    this.conserved = (this.halves?.first(start) ?? start).values;
    this.cell = parcelOf(gasOf(space.equation), this.conserved, this.state[mesh.massPlane]);
    this.shape = mesh.shape(mesh.span(this.state));
    this.isMixed = !(blend instanceof Scalar && constantOf(blend) === 0);
    this.nodal = { components: 2 * mesh.dimensions + 3 };
  }

  /** A step from the current state to the next. */
  into(next: Storage): Kernel[] {
    const { kernels, shareAt } = this.switching();
    return [...kernels, ...this.nodeKernels(shareAt, next), this.cellKernel(next), ...this.ghostKernels(next)];
  }

  /** Fills the ghost cells of the current state, checks it and finds its Courant rate. */
  inspection(): Kernel[] {
    const { mesh, shape, state } = this;
    const reductions = this.observe(state.slice(0, mesh.massPlane), shape, this.corners(), scalar(1));
    const region = interiorOf(mesh.grid);
    return [
      ...this.ghostKernels(this.current),
      ...this.nodeKernels(),
      createKernel({ name: 'initial state', role: 'stencil', region, reductions }),
    ];
  }

  /** The conserved variables and the mesh. */
  private planesIn(storage: Storage): Field {
    const { components, massPlane } = this.mesh;
    return new Field([...fieldIn(storage).values, ...carriedIn(storage, components - massPlane).values], CENTRES);
  }

  private switching(): { kernels: Kernel[]; shareAt?: NodeSwitch } {
    const { blend, cell, mesh } = this;
    if (blend instanceof Scalar) return { kernels: [] };
    const reductions: Reduction<Scalar>[] = [];
    const shareAt = blend.at({
      dimensions: mesh.dimensions,
      value: cell[blend.sensor],
      size: cell.mass.times(cell.volume),
      maximum(value) {
        const reducer: ReductionVariable = { kind: 'maximum' };
        reductions.push({ reducer, value });
        return leaf({ kind: 'reducer', reducer });
      },
    });
    const maxima = createKernel({ name: 'maxima', role: 'stencil', region: interiorOf(mesh.grid), reductions });
    return { kernels: reductions.length > 0 ? [maxima] : [], shareAt };
  }

  /** One kernel for the inner nodes, one for the two sides along each axis, and one for the corners. */
  private nodeKernels(shareAt?: NodeSwitch, next?: Storage): Kernel[] {
    const { axes, boundaries, grid } = this.space;
    const isPeriodic = (axis: number): boolean => boundaries[axis][0].kind === 'periodic';
    return cornerList(axes.length).flatMap((ends) => {
      const isEnd = (axis: number): boolean => isUpper(ends, axis);
      const spans = axes.map((axis) =>
        isEnd(axis) ? [0, 1] : isPeriodic(axis) ? [-1, grid.cells[axis] + 1] : [0, grid.cells[axis] - 1],
      );
      if (axes.some((axis) => (isEnd(axis) && isPeriodic(axis)) || spans[axis][1] === 0)) return [];
      const parts = cornerList(axes.length)
        .filter((uppers) => (uppers & ends) === uppers)
        .map((uppers) => {
          const sides = axes.map((axis) => (isEnd(axis) ? Number(isUpper(uppers, axis)) : undefined));
          const offset = offsetOf((axis) => (sides[axis] === undefined ? 0 : sides[axis] * grid.cells[axis] - 1));
          return this.node(sides, offset, shareAt, next);
        });
      return createKernel({
        name: ends ? 'nodes on the sides' : 'nodes',
        role: ends ? 'boundary' : 'stencil',
        region: { start: offsetOf((axis) => spans[axis]?.[0] ?? 0), size: offsetOf((axis) => spans[axis]?.[1] ?? 1) },
        stores: parts.flatMap(({ stores }) => stores),
        reductions: parts.flatMap(({ reductions }) => reductions),
      });
    });
  }

  /** Predicts and moves the node at an offset from the current one. */
  private node(
    sides: Sides,
    offset: Offset,
    shareAt?: NodeSwitch,
    next?: Storage,
  ): { stores: Store<Scalar>[]; reductions: Reduction<Scalar>[] } {
    const { mesh, shape, space, scheme } = this;
    const corners = cornerList(mesh.dimensions).filter((corner) =>
      sides.every((side, axis) => side === undefined || side === Number(isUpper(corner, axis))),
    );
    const cells = corners.map((corner) => {
      const by = cellOffset(corner, mesh.dimensions);
      return {
        ...parcelAt(this.cell, by),
        normal: shiftAll(shape.normals[corner], by),
        subcell: shape.subcells[corner].shifted(by),
      };
    });
    const place = { position: mesh.position(this.state), time: STEP_TIME.plus(STEP_SIZE.times(0.5)) };
    const restraint = restraintOf(space.grid, space.boundaries, sides, place);
    const { velocity, p, mixture } = predict(gasOf(space.equation), cells, restraint, scheme.averaging);

    const extras = this.isMixed
      ? [...mixture.slice(scheme.averaging === 'mass' ? -1 : 0), ...(shareAt ? [shareAt(corners)] : [])]
      : [];
    const stores = storesOf(this.nodal, shiftAll([...velocity, p, ...extras], offset), offset);
    if (next) {
      const moved = mesh.moved(
        this.state,
        velocity.map((part) => part.times(STEP_SIZE)),
      );
      const first = mesh.planesOf(0)[0];
      stores.push(
        ...shiftAll(moved, offset).map((value, place) => ({ storage: next, component: first + place, offset, value })),
      );
    }
    // A cold gas at rest says nothing of the shock that a pressure is about to drive into it.
    const rates = restraint.pressure
      ? corners.map((corner, place) => {
          const steepness = steepnessOf(shape).shifted(cellOffset(corner, mesh.dimensions));
          return sqrt(max(p, 0).times(gasOf(space.equation).gamma).times(cells[place].volume)).times(steepness);
        })
      : [];
    return {
      stores,
      reductions: rates.map((rate) => ({ reducer: controlReducers.rate, value: rate.shifted(offset) })),
    };
  }

  /** Reads back what `node` stored. */
  private corners(): Corner[] {
    const {
      blend,
      mesh: { dimensions },
      scheme,
    } = this;
    return cornerList(dimensions).map((corner) => {
      const stored = [...shiftAll(fieldIn(this.nodal).values, nodeOffset(corner, dimensions))];
      const [velocity, [p]] = [stored.splice(0, dimensions), stored.splice(0, 1)];
      const mixture = [
        ...(scheme.averaging === 'mass' ? velocity : stored.splice(0, dimensions)),
        ...stored.splice(0, 1),
      ];
      return { velocity, p, mixture, share: blend instanceof Scalar ? blend : stored[0] };
    });
  }

  private cellKernel(next: Storage): Kernel {
    const { mesh, cell, shape, conserved } = this;
    const corners = this.corners();
    const span = mesh.span(this.state);
    const spanAfter =
      (time: Scalar): Span =>
      (from, to) =>
        added(span(from, to), time, difference(corners[to].velocity, corners[from].velocity));
    const [middle, end] = [STEP_SIZE.times(0.5), STEP_SIZE].map((time) => mesh.shape(spanAfter(time)));
    const changes = correct(cell, corners, shape, middle);

    const rho = cell.mass.over(end.volume);
    // As increments, which leave alone what does not change: a division and a product at each step would drift.
    const growth = rho.minus(cell.rho).times(cell.volume);
    const rest = conserved
      .slice(1)
      .map((value, place) => value.plus(value.times(growth).plus(rho.times(changes[place] ?? 0))));
    const advanced = new Field([rho, ...rest], CENTRES);
    const result = (this.halves?.second(advanced) ?? advanced).values.map((value, place) =>
      value.labelled(`new_${place}`),
    );
    return createKernel({
      name: this.scheme.name,
      role: 'stencil',
      region: interiorOf(mesh.grid),
      stores: storesOf(next, [...result, cell.mass]),
      reductions: this.observe(result, end, corners, shape.soundness.above(shape.volume.times(LEAST_SOUNDNESS))),
    });
  }

  /** The rate is the greater of two: that of sound, and that at which the nodes last changed the cell's volume. */
  private observe(
    conserved: State,
    shape: CellShape,
    corners: readonly Corner[],
    wasSound: Scalar,
  ): Reduction<Scalar>[] {
    const { equation } = this.space;
    const acoustic = gasOf(equation).describe(conserved).sound.times(steepnessOf(shape));
    const straining = abs(swelling(corners, shape)).over(shape.volume.times(parameter('change', this.scheme.change)));
    const isTangled = shape.soundness.atMost(0).or(wasSound.not());
    return [
      { reducer: controlReducers.rate, value: max(acoustic, straining) },
      {
        reducer: controlReducers.fault,
        value: select(isTangled, schemeFaultCode(equation), faultCode(equation, conserved)),
      },
    ];
  }

  /** Only switches and output read the ghost cells of a side that is not periodic. Its nodes stay as they are. */
  private ghostKernels(storage: Storage): Kernel[] {
    const { mesh, space } = this;
    const rule: Fill['rule'] = ({ kind }, ghost) => {
      if (kind !== 'periodic') return ghost.inside(0).slice(0, mesh.massPlane + 1);
      const turns = ghost.outward * (1 + Math.floor(ghost.layer / ghost.cells));
      const parts = periodOf(space.grid, ghost.axis).map((length) => mesh.split(turns * length));
      const shifts = range(2).flatMap((part) =>
        parts.map((each) => (each[part] ? parameter('period', each[part]) : 0)),
      );
      return wrapAround(ghost).map((value, plane) => value.plus(shifts[plane - mesh.massPlane - 1] ?? 0));
    };
    return ghostKernels(space, { storage, planes: this.planesIn(storage), time: STEP_TIME, rule }, haloOf(space));
  }
}
