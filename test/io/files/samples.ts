/** 3 x 2 pixels of 10 m, from (100, 200). The value is the column from 1, plus 10 in the northern row. */
export const RAMP = {
  corner: 'ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -9999\n11 12 13\n1 2 3\n',
  centre: 'ncols 3\nnrows 2\nxllcenter 105\nyllcenter 205\ncellsize 10\nNODATA_value -9999\n11 12 13\n1 2 3\n',
};

export const PROFILE = 'x,rho,p\n0.125,1.5,0.001\n0.375,2.25,0.5\n0.625,3,1\n0.875,4.75,2\n';

/** A diamond with a blunt trailing edge, thicker above than below. */
export const SELIG = 'TEST 0010 diamond\n1.0 0.001\n0.5 0.06\n0.0 0.0\n0.5 -0.04\n1.0 -0.001\n';
export const LEDNICER =
  'TEST 0010 diamond\n  3.  3.\n\n0.0 0.0\n0.5 0.06\n1.0 0.001\n\n0.0 0.0\n0.5 -0.04\n1.0 -0.001\n';

export type Triangle = number[][];

export function cube(low = -1, high = 1): Triangle[] {
  return [0, 1, 2].flatMap((axis) =>
    [low, high].flatMap((level) => {
      const square = [
        [low, low],
        [high, low],
        [high, high],
        [low, high],
      ].map(([a, b]) => [0, 1, 2].map((each) => [level, a, b][(each - axis + 3) % 3]));
      const [a, b, c, d] = level === high ? square : square.reverse();
      return [
        [a, b, c],
        [a, c, d],
      ];
    }),
  );
}

/** With 4 rings^2 triangles, some of no area, and the rounding noise of sin(pi) at its seams. */
export function sphere(rings: number, radius = 1): Triangle[] {
  const at = (ring: number, step: number) => {
    const [polar, turn] = [(Math.PI * ring) / rings, (Math.PI * step) / rings];
    return [Math.sin(polar) * Math.cos(turn), Math.sin(polar) * Math.sin(turn), Math.cos(polar)].map((c) => radius * c);
  };
  return Array.from({ length: 2 * rings * rings }, (_, quad) => {
    const [i, j] = [quad % rings, Math.floor(quad / rings)];
    return [
      [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
      [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
    ];
  }).flat();
}

export function asciiStl(triangles: Triangle[]) {
  const facets = triangles.map(
    (corners) =>
      `facet normal 0 0 0\n outer loop\n${corners.map((c) => `  vertex ${c.join(' ')}\n`).join('')} endloop\nendfacet\n`,
  );
  return `solid a vertex or two\n${facets.join('')}endsolid a vertex or two\n`;
}

export function binaryStl(triangles: Triangle[], header = '') {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((corners, place) =>
    corners.flat().forEach((value, k) => bytes.writeFloatLE(value, 96 + 50 * place + 4 * k)),
  );
  return new Uint8Array(bytes);
}

/** Records of reals and then integers, as Fortran or C writes them. */
export function plot3dBytes(records, { isLittle = false, hasMarkers = false, isDouble = false }) {
  const pack = (array) => {
    const bytes = Buffer.from(array.buffer);
    return isLittle ? bytes : array.BYTES_PER_ELEMENT === 8 ? bytes.swap64() : bytes.swap32();
  };
  return Buffer.concat(
    records.flatMap(({ reals = [], integers = [] }) => {
      const body = Buffer.concat(
        [(isDouble ? Float64Array : Float32Array).from(reals), Int32Array.from(integers)].map(pack),
      );
      const marker = pack(Int32Array.from(hasMarkers ? [body.length] : []));
      return [marker, body, marker];
    }),
  );
}
