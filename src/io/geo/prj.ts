/** Reference systems as text: well-known text, ArcInfo's older form, and the names of units. */
import { CaseError } from '../../base/errors.js';
import type { ReferenceSystem } from '../../mesh/grid/reference-system.js';

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(m|met(er|re)s?)$/i, 1],
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^(us[ _-]?(survey[ _])?(ft|foot|feet)|(ft|foot|feet)[ _]?us)$/i, 1200 / 3937],
  [/^(international[ _])?(ft|foot|feet)$/i, 0.3048],
  [/^fathoms?$/i, 1.8288],
];
const LONGEST_TEXT = 20_000;

/** Undefined for any other word. */
export function metresIn(unit: unknown): number | undefined {
  return UNITS.find(([name]) => name.test(String(unit).trim()))?.[1];
}

function lastUnitOf(wkt: string): number | undefined {
  const factor = [...wkt.matchAll(/\b(?:LENGTH)?UNIT\[\s*"[^"]*"\s*,\s*([\d.eE+-]+)/g)].at(-1)?.[1];
  return Number(factor) > 0 ? Number(factor) : undefined;
}

const VERTICAL_PART = /\bVERT_?CR?S\[/;

/** The metres in a unit of height, if the text has a vertical system. */
export function heightUnitOfWkt(wkt: string): number | undefined {
  return lastUnitOf(wkt.split(VERTICAL_PART)[1] ?? '');
}

export function isWkt(text: string): boolean {
  return text.length <= LONGEST_TEXT && /^\s*[A-Z_]{6,12}\s*\[/.test(text);
}

export function systemOfWkt(text: string): ReferenceSystem {
  const [horizontal, vertical] = text.trim().split(VERTICAL_PART);
  const isGeographic = !/\bPROJCR?S\[/.test(horizontal) && /\bGEO[GD]CR?S\[/.test(horizontal);
  const code = vertical === undefined && /\b(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]$/.exec(horizontal)?.[1];
  return {
    isGeographic,
    wkt: text.trim(),
    epsg: Number(code) || undefined,
    unit: isGeographic ? undefined : lastUnitOf(horizontal),
  };
}

/** The file that goes with an ESRI raster. */
export function readPrj(text: string): ReferenceSystem {
  if (isWkt(text)) return systemOfWkt(text);
  const [projection, zone, datum, units] = ['projection', 'zone', 'datum', 'units'].map(
    (key) => new RegExp(`^[ \\t]*${key}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase() ?? '',
  );
  if (!projection) throw new CaseError([], 'its .prj file is not understood. Mend or remove that.');
  if (projection === 'GEOGRAPHIC') return { isGeographic: true, epsg: datum === 'NAD27' ? 4267 : undefined };
  const unit = metresIn(units);
  const isUsual =
    projection === 'UTM' && /^(WGS84|NAD83)$/.test(datum) && unit === 1 && !/^yshift\s+0*[1-9]/im.test(text);
  return { isGeographic: false, unit, epsg: isUsual && Number(zone) > 0 ? 32600 + Number(zone) : undefined };
}
