/** One of a GeoTIFF's keys: a code, some numbers or a text. */
export interface GeoKey {
  readonly id: number;
  readonly name: string;
  readonly value: number | readonly number[] | string;
}

/** What coordinates mean on the Earth, in so far as a file or a case says. It is plain data. */
export interface ReferenceSystem {
  /** They are degrees of longitude and latitude. */
  readonly isGeographic: boolean;
  readonly epsg?: number;
  readonly wkt?: string;
  readonly geoKeys?: readonly GeoKey[];
  /** The metres in one unit of a map, where that is said apart from the rest. */
  readonly unit?: number;
}

/** Where a grid lies on the Earth. */
export interface Georeference {
  readonly system: ReferenceSystem;
  /** The system's units in one of the grid's. It is not 1 for a grid in metres on a map in feet. */
  readonly scale: number;
}

export const LONGITUDE_LATITUDE: ReferenceSystem = { isGeographic: true, epsg: 4326 };
