/** Refuses rasters whose coordinates or heights would be taken for what they are not. */
import { CaseError, brief, quote, type Path } from '../base/errors.js';
import { MOST_DISTORTION, couldBeDegrees, geodesy, landmarksOf, middleOf, systemOf } from '../io/geo/projections.js';
import { scalar } from '../ir/expression/scalar.js';
import { numbersOf } from '../ir/interpreter/numeric.js';
import { CaseFile, mapLeaves } from '../mesh/formulas/case-file.js';
import type { Lattice } from '../mesh/formulas/file-contents.js';
import type { FileField } from '../mesh/formulas/file-field.js';
import type { Formula } from '../mesh/formulas/formula.js';
import type { Grid } from '../mesh/grid/grid.js';
import type { Georeference, ReferenceSystem } from '../mesh/grid/reference-system.js';
import type { Equation } from '../physics/model/equation.js';

interface Raster {
  readonly source: FileField;
  readonly lattice: Lattice;
  readonly system?: ReferenceSystem;
  /** The change of a bed of water with one unit of the file's values. */
  readonly gain: number;
  refuse(message: string): never;
}

const [GRAVITY, FOOT] = [9.81, 0.3048];
const AS_THEY_ARE = 'give the file "crs: local" if its coordinates are in the units of the grid';

const isNear = (value: number, other: number): boolean => Math.abs(value / other - 1) < 0.03;

function gainOf(bed: Formula, grid: Grid, { file, variable, column }: FileField, { values }: Lattice): number {
  const own = bed.files.find((each) => each.file === file && each.variable === variable && each.column === column);
  if (!own) return 0;
  const position = grid.lower.map((low, axis) => scalar((low + grid.upper[axis]) / 2));
  const bedAt = (value: number): number => {
    const stored = new Map(bed.files.map((each) => [each, scalar(each === own ? value * (own.scale ?? 1) : 0)]));
    return numbersOf([bed.at({ position, time: scalar(0), stored })])[0];
  };
  const [low, high] = values.reduce(
    (ends, value) => (value < ends[0] || value > ends[1] ? [Math.min(value, ends[0]), Math.max(value, ends[1])] : ends),
    [Infinity, -Infinity],
  );
  try {
    // A bed may be cut off at one end.
    const gains = [low, high].map((value) => Math.abs(bedAt(value + 1e-3) - bedAt(value - 1e-3)) / 2e-3);
    return Math.max(0, ...gains.filter(Number.isFinite));
  } catch {
    return 0;
  }
}

function rastersOf(caseObject: object, grid: Grid, bed?: Formula): Raster[] {
  const paths: Path[] = [];
  mapLeaves(caseObject, (leaf, path) => leaf instanceof CaseFile && paths.push(path.slice(0, -1)));
  const isField = (path: Path): boolean => !['grid', 'bodies'].includes(String(path[0])) && path.at(-1) !== 'series';
  return paths.filter(isField).flatMap((path): Raster[] => {
    const source = path.reduce<unknown>((part, key) => (part as Record<string, unknown>)[key], caseObject) as FileField;
    const { file, crs } = source;
    if (!file.contents.mayHaveSystem && crs === undefined && !bed?.files.some((each) => each.file === file)) return [];
    const choice = { ...source, dimensions: grid.cells.length, key: String(path.at(-1)) };
    const lattice = file.use(path, (contents) => contents.raster(choice));
    if (!lattice) return [];
    const refuse = (message: string): never => {
      throw new CaseError(path, `${quote(file.name)}: ${message}`);
    };
    const system = file.use(path, () => systemOf(lattice, crs));
    return [{ source, lattice, system, refuse, gain: bed ? gainOf(bed, grid, source, lattice) : 0 }];
  });
}

/** The mean size of the slope along each axis, where the raster has one, and of those the greater. */
function meanSlope({ lines: [x, y], values }: Lattice): number {
  const [sums, counts] = [new Float64Array(2), new Float64Array(2)];
  const add = (axis: number, slope: number): void => {
    if (Number.isNaN(slope)) return;
    sums[axis] += Math.abs(slope);
    counts[axis]++;
  };
  values.forEach((value, place) => {
    const [i, j] = [place % x.length, Math.floor(place / x.length)];
    add(0, (values[place + 1] - value) / (x[i + 1] - x[i]));
    add(1, (values[place + x.length] - value) / (y[j + 1] - y[j]));
  });
  return Math.max(sums[0] / counts[0] || 0, sums[1] / counts[1] || 0);
}

/**
 * Whether a bed that does not say what its coordinates are has those of a map in degrees. Taken as metres, its slopes are
 * 100,000 times too steep. A model basin has true slopes, mostly starts at 0, and has no pixels of whole arc seconds.
 */
function seemsInDegrees({ lattice, gain }: Raster): boolean {
  const { bounds, lines } = lattice;
  if (lines.length !== 2 || !gain || !couldBeDegrees(lattice)) return false;
  const pixel = (bounds[0][1] - bounds[0][0]) / lines[0].length;
  if (bounds.every(([low]) => Math.abs(low) <= pixel)) return false;
  const isWhole = (value: number): boolean => value > 0.9 && Math.abs(value - Math.round(value)) < 1e-4 * value ** 0.5;
  const isInSeconds = pixel < 0.02 && (isWhole(3600 * pixel) || isWhole(1 / (3600 * pixel)));
  const isRound = isWhole(1e5 * pixel);
  const isAway = bounds.some(([low, high]) => Math.max(low, -high) > 2 * (high - low));
  return (isInSeconds && !isRound && isAway) || gain * meanSlope(lattice) > (pixel <= 0.1 ? 3 : 100);
}

/** The one system of the rasters of a grid that names none. Their coordinates are the grid's. */
function sharedSystem(rasters: readonly Raster[]): Georeference | undefined {
  const placed = rasters.flatMap(({ system, ...raster }) => (system ? [{ ...raster, system }] : []));
  for (const { system, lattice, refuse } of placed) {
    if (system.isGeographic) {
      const remedy = `To project it, give "grid: { extent: { file: ... } }" or grid.crs. Or use "geometry: sphere", or ${AS_THEY_ARE}.`;
      refuse(`its coordinates are degrees of longitude and latitude, and the grid's are lengths. ${remedy}`);
    }
    const [first] = placed;
    if (lattice.lines.length < 2 || geodesy().areAlike(system, first.system, middleOf(lattice.bounds))) continue;
    const [own, other] = [system, first.system].map(geodesy().nameOf);
    refuse(
      `it is in ${own}, and ${quote(first.source.file.name)} in ${other}. Give grid.crs, the one to project them to.`,
    );
  }
  const [best] = [...placed.filter(({ system }) => geodesy().resolve(system).definition), ...placed];
  return best && { system: best.system, scale: 1 };
}

function requireTrueLengths({ lower, upper, cells }: Grid, { system, scale }: Georeference): void {
  if (system.isGeographic || cells.length !== 2) return;
  const bounds = lower.map((low, axis): [number, number] => [low * scale, upper[axis] * scale]);
  const distortion = geodesy().distortionOf(system, landmarksOf(bounds));
  if (distortion <= MOST_DISTORTION) return;
  const cause = `lengths in ${geodesy().nameOf(system)} are up to ${brief(Math.round(100 * distortion))}% from true here`;
  const remedy = 'Give grid.extent or a grid.crs made for the place, such as its UTM zone, or use "geometry: sphere".';
  throw new CaseError(['grid'], `${cause}. ${remedy}`);
}

/** Gravity tells the unit of length of a case of water. `unit` is that of the grid, in metres. */
function requireOneUnit(rasters: readonly Raster[], g: number, unit: number): void {
  for (const { source, lattice, system, gain, refuse } of rasters) {
    const resolved = system && geodesy().resolve(system);
    const mapUnit = resolved?.unit ?? 1;
    if (!isNear(unit, 1) && system && !isNear(g * unit, GRAVITY)) {
      const remedy = `Give "grid: { extent: { file: ... } }", which is in metres, or ${AS_THEY_ARE}.`;
      refuse(`its coordinates are in units of ${brief(unit)} m, and g is ${brief(g)}. ${remedy}`);
    }
    if (isNear(unit, 1) && !isNear(mapUnit, 1) && isNear(g * FOOT, GRAVITY)) {
      refuse(
        `the grid is in metres, and g is in feet. Make g ${GRAVITY}, or give the grid's corners in place of its extent or crs.`,
      );
    }
    const stated = lattice.heightUnit ?? resolved?.heightUnit;
    const heightUnit = stated ?? (isNear(mapUnit, FOOT) ? mapUnit : undefined);
    const caseUnit = isNear(g * FOOT, GRAVITY) ? FOOT : unit;
    if (!heightUnit || isNear(heightUnit, caseUnit) || !isNear(gain, 1) || source.scale === 1) continue;
    const cause = stated
      ? `its heights are in units of ${brief(stated)} m`
      : 'its heights may be in feet, as its map is';
    refuse(`${cause}. Give it "scale: ${brief(heightUnit / caseUnit)}", or "scale: 1" to take them as they are.`);
  }
}

/** The grid, with the reference system of its rasters if it had none. */
export function withRasterSystem(caseObject: object, grid: Grid, equation: Equation): Grid {
  const water = equation.shallowWater;
  const rasters = rastersOf(caseObject, grid, water && equation.coefficients[0].formula);
  const geographic = rasters.find(({ system }) => system?.isGeographic)?.system;
  const found = (): Georeference | undefined =>
    grid.sphere ? geographic && { system: geographic, scale: 1 } : sharedSystem(rasters);
  const georeference = grid.georeference ?? found();
  if (georeference) requireTrueLengths(grid, georeference);

  for (const raster of grid.sphere ? [] : rasters) {
    if (raster.system || raster.source.crs !== undefined || !seemsInDegrees(raster)) continue;
    const remedy = `Give it and grid.extent "crs: EPSG:4326" to project it, or ${AS_THEY_ARE}.`;
    raster.refuse(`it does not say what its coordinates are, and they seem to be longitude and latitude. ${remedy}`);
  }
  const isOnMap = georeference && !grid.sphere;
  const unit = isOnMap ? georeference.scale * (geodesy().resolve(georeference.system).unit ?? 1) : 1;
  if (water) requireOneUnit(rasters, water.g, unit);
  return georeference ? { ...grid, georeference } : grid;
}
