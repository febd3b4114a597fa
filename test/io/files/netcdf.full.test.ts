import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { createSimulation } from '../../../host/node/index.js';
import { openContents } from '../../../src/io/files/contents.js';
import { folderWith, python } from '../../host/run/folders.js';

const at = folderWith({});
const open = (name: string) => openContents(readFileSync(at(name)));
const rasterOf = async (name: string, choice = {}) =>
  (await open(name)).raster({ key: 'bed', dimensions: 2, ...choice });

/** Writes each format, type, packing, order and kind of hole, and tells what netCDF4 itself reads back. */
const WRITE = `
import itertools, json, netCDF4, numpy as np
random = np.random.default_rng(16)
x, y = np.array([3.0, 4.5, 5.0, 8.0, 9.25]), np.array([-1.0, 0.5, 2.0])
def create(name, format='NETCDF4', **dimensions):
    file = netCDF4.Dataset(name, 'w', format=format)
    for key, values in dimensions.items():
        file.createDimension(key, values if values is None or np.isscalar(values) else len(values))
        if np.ndim(values): file.createVariable(key, 'f8', (key,))[:] = values
    return file
expected = []
for format in ['NETCDF3_CLASSIC', 'NETCDF3_64BIT_OFFSET', 'NETCDF3_64BIT_DATA', 'NETCDF4_CLASSIC', 'NETCDF4']:
    types = 'i1 i2 i4 f4 f8'.split() + ('u1 u2 u4 i8 u8'.split() if format in ('NETCDF3_64BIT_DATA', 'NETCDF4') else [])
    for way_x, way_y in itertools.product([1, -1], repeat=2):
        name = f'{format}{way_x}{way_y}.nc'
        with create(name, format, time=None, lat=y[::way_y], lon=x[::way_x]) as file:
            for kind, packing in itertools.product(types, [None, np.float32, np.float64]):
                number = len(file.variables)
                dimensions = [('lat', 'lon'), ('lon', 'lat'), ('time', 'lat', 'lon')][random.integers(3)]
                hole = ['_FillValue', 'missing_value', 'valid_max', 'default'][random.integers(3 if kind[1] == '1' else 4)]
                extra = dict(zlib=True, shuffle=True, fletcher32=True) if format.startswith('NETCDF4') and number % 2 else {}
                variable = file.createVariable(f'v{number}', kind, dimensions, fill_value=120 if hole == '_FillValue' else None, **extra)
                variable.set_auto_maskandscale(False)
                if hole in ('missing_value', 'valid_max'): variable.setncattr(hole, np.array(120 if hole[0] == 'm' else 110, kind))
                if packing: variable.scale_factor, variable.add_offset = packing(0.013), packing(-7.3)
                shape = [dict(time=2, lat=3, lon=5)[each] for each in dimensions]
                values = random.uniform(0 if kind[0] == 'u' else -100, 100, shape).astype(kind)
                values[..., 1, 2] = netCDF4.default_fillvals[kind] if hole == 'default' else 120
                variable[:] = values
        with netCDF4.Dataset(name) as file:
            for key, variable in list(file.variables.items())[2:]:
                values = variable[:].astype('f8')
                if variable.dtype == 'f4' and type(getattr(variable, 'scale_factor', 0)) == np.float64:
                    # NumPy 1 stays in f32 here, against the CF conventions and NumPy 2.
                    variable.set_auto_scale(False)
                    values = variable[:].astype('f8') * variable.scale_factor + variable.add_offset
                values = values[-1] if values.ndim == 3 else values.T if variable.dimensions[0] == 'lon' else values
                index = dict(time=-1) if variable.ndim == 3 else None
                expected.append([name, key, index, values[::way_y, ::way_x].ravel().tolist()])
ramp = np.arange(15.0).reshape(3, 5)
with create('records.nc', 'NETCDF3_CLASSIC', time=None, y=y, x=x) as file:
    file.createVariable('bed', 'i1', ('time', 'y', 'x'))[:] = [ramp, ramp + 20, ramp + 40]
with create('unsigned.nc', 'NETCDF3_CLASSIC', y=y, x=x) as file:
    variable = file.createVariable('z', 'i1', ('y', 'x')); variable[:] = ramp - 100; variable._Unsigned = 'true'
with create('groups.nc', time=[0.0], j=3, i=5) as file:
    for key, dimension, values in (('north', 'j', y), ('east', 'i', x)):
        variable = file.createVariable(key, 'f4', (dimension,)); variable[:] = values + 0.1
        variable.setncattr_string('axis', 'Y' if key == 'north' else 'X')
    file.createVariable('crs', 'S1').crs_wkt = 'PROJCRS["test"]'
    variable = file.createVariable('survey/bed', '>f4', ('time', 'i', 'j'), endian='big'); variable[0] = ramp.T
    variable.grid_mapping = 'crs'
with create('bare.nc', row=3, column=5) as file:
    file.createVariable('bed', 'f4', ('row', 'column'))[:] = ramp
with create('volume.nc', z=[1.0, 0.0], y=y, x=x) as file:
    file.createVariable('bed', 'f4', ('z', 'y', 'x'))[:] = [ramp + 100, ramp]
with create('unsorted.nc', y=y, x=[179.0, 180, -179, -178, -177]) as file:
    file.createVariable('bed', 'f4', ('y', 'x'))[:] = ramp
with create('huge.nc', y=10**6, x=10**6) as file:
    file.createVariable('bed', 'f4', ('y', 'x'), chunksizes=(10, 10))
print(json.dumps(expected))`;

let expected;
beforeAll(() => void (expected = python(at(), WRITE)));
const RAMP = Float64Array.from({ length: 15 }, (_, place) => place);

it('every format, type, packing, order and kind of hole reads back as netCDF4 reads it, to the bit', async () => {
  expect(expected).toHaveLength(420);
  for (const [name, variable, index, values] of expected) {
    const raster = await rasterOf(name, { variable, index: index ?? undefined });
    expect(raster.lines.map((line) => [...line])).toEqual([
      [3, 4.5, 5, 8, 9.25],
      [-1, 0.5, 2],
    ]);
    expect(values.filter((value) => value === null)).toHaveLength(1);
    expect([...raster.values], `${name} ${variable}`).toEqual(values.map((value) => value ?? NaN));
  }
});

it('reads records that are not padded, unsigned bytes, groups, coordinates by their axis, and volumes', async () => {
  expect((await rasterOf('records.nc', { index: { time: 1 } })).values).toEqual(RAMP.map((value) => value + 20));
  expect((await rasterOf('unsigned.nc')).values).toEqual(RAMP.map((value) => value + 156));
  const grouped = await rasterOf('groups.nc');
  expect(grouped).toMatchObject({ values: RAMP, reference: { wkt: 'PROJCRS["test"]', isGeographic: false } });
  expect([...grouped.lines[1]]).toEqual([-0.9, 0.6, 2.1]);
  expect([...(await rasterOf('volume.nc', { dimensions: 3 })).values]).toEqual([
    ...RAMP,
    ...RAMP.map((value) => value + 100),
  ]);
});

it.each([
  ['records.nc', {}, /"bed" has 3 times\. Choose one, as with "index: { time: 0 }"/],
  ['records.nc', { index: { time: 3 } }, /"time" has 3 entries, and no entry 3/],
  ['records.nc', { index: { tme: 0 } }, /no dimension "tme"\. Did you mean "time"/],
  ['records.nc', { variable: 'bde' }, /no variable "bde"\. Did you mean "bed"/],
  ['records.nc', { key: 'h' }, /no variable "h".*Name it with "variable"/],
  ['records.nc', { column: 'bed' }, /Give "variable" in place of "column"/],
  ['volume.nc', {}, /has the dimensions z, y, x, and the grid is 2D.*index: { z: 0 }/],
  ['unsorted.nc', {}, /the coordinate "x" is missing, repeated or out of order/],
  ['huge.nc', {}, /over 268435456 values/],
])('%s with %j is refused with its cause', async (name, choice, message) => {
  await expect(rasterOf(name, choice)).rejects.toThrow(message);
});

it('a heap of strings on which the HDF5 library would loop for ever is refused', async () => {
  const bytes = readFileSync(at('groups.nc'));
  const firstObject = bytes.indexOf('GCOL') + 16;
  await expect(openContents(bytes.fill(0, firstObject, firstObject + 16))).rejects.toThrow(/heap of strings is broken/);
});

it.each([
  ['bare.nc', {}, { cells: [5, 3] }, [...RAMP]],
  [
    'volume.nc',
    { index: { z: 1 } },
    { cells: [2, 2], lower: [2, -1.75], upper: [6, 1.25] },
    [0, 1.671875, 5, 6.671875],
  ],
])('a case takes its bed from %s', async (name, options, grid, bed) => {
  const equation = { name: 'shallow-water', bed: { file: at(name), ...options } };
  const lake = { equation, grid, initial: { h: '20 - bed' }, scheme: 'rusanov', time: { end: 1 } };
  expect([...(await (await createSimulation(lake, { backend: 'reference' })).read('bed')).data]).toEqual(bed);
});
