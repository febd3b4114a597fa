import { mat4, vec3 } from 'gl-matrix';
import type { Camera, Rectangle } from './camera.js';
import type { Mesh } from './mesh.js';
import type { Settings } from './options.js';

/** Where things lie on the canvas in one frame. */
export interface Framing {
  readonly kind: 'line' | 'map' | 'volume';
  /** What is painted. */
  readonly window: Rectangle;
  /** The picture with its mirror image, and with what zooming has put out of the window. */
  readonly whole: Rectangle;
  /** The part of that which is the unit box. For a line, its height is the range of values. */
  readonly unit: Rectangle;
  readonly clipToBox?: mat4;
  pixelOf(point: readonly number[]): [number, number];
  /** The point of the unit box at a pixel. In a volume, that is the nearest point on a slice. */
  pointAt(pixel: readonly number[]): number[] | undefined;
}

/** Room for tick labels; and below, for the colour bar and the clock. */
const MARGINS = {
  line: { left: 52, right: 14, top: 12, bottom: 50 },
  map: { left: 42, right: 12, top: 10, bottom: 64 },
  volume: { left: 12, right: 12, top: 4, bottom: 44 },
  none: { left: 0, right: 0, top: 0, bottom: 0 },
};

function overlap(a: Rectangle, b: Rectangle): Rectangle {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)].map(Math.round);
  const right = Math.round(Math.min(a.x + a.width, b.x + b.width));
  const bottom = Math.round(Math.min(a.y + a.height, b.y + b.height));
  return { x, y, width: Math.max(1, right - x), height: Math.max(1, bottom - y) };
}

function frameVolume(area: Rectangle, mesh: Mesh, camera: Camera, settings: Settings): Framing {
  const boxToClip = camera.boxToClip(mesh.proportions, area.width / area.height);
  const clipToBox = mat4.invert(mat4.create(), boxToClip) as mat4;
  return {
    kind: 'volume',
    window: area,
    whole: area,
    unit: area,
    clipToBox,
    pixelOf([x, y, z]) {
      const clip = vec3.transformMat4(vec3.create(), [x, y, z], boxToClip);
      return [area.x + (area.width * (1 + clip[0])) / 2, area.y + (area.height * (1 - clip[1])) / 2];
    },
    pointAt([x, y]) {
      if (settings.mode !== 'slices') return undefined;
      const clip = [(2 * (x - area.x)) / area.width - 1, 1 - (2 * (y - area.y)) / area.height];
      const [near, far] = [0, 0.9].map((depth) => vec3.transformMat4([0, 0, 0], [clip[0], clip[1], depth], clipToBox));
      return settings.slice
        .map((level, axis) => (level - near[axis]) / (far[axis] - near[axis]))
        .sort((a, b) => a - b)
        .map((along) => [...(vec3.lerp([0, 0, 0], near, far, along) as number[])])
        .find((point) => point.every((part) => part >= 0 && part < 1));
    },
  };
}

export function frame(
  kind: Framing['kind'],
  [width, height]: readonly number[],
  mesh: Mesh,
  camera: Camera,
  settings: Settings,
): Framing {
  const { left, right, top, bottom } = MARGINS[settings.axes ? kind : 'none'];
  const area = {
    x: left,
    y: top,
    width: Math.max(1, width - left - right),
    height: Math.max(1, height - top - bottom),
  };
  if (kind === 'volume') return frameVolume(area, mesh, camera, settings);

  const images = kind === 'map' && settings.mirror ? 2 : 1;
  const aspect = mesh.sides[0] / (images * mesh.sides[1]);
  const across = Math.max(1, camera.zoom) * (kind === 'line' ? area.width : Math.min(area.width, area.height * aspect));
  const whole = camera.place(area, across, kind === 'line' ? area.height : across / aspect);
  const unit = { ...whole, height: whole.height / images };
  return {
    kind,
    window: overlap(area, whole),
    whole,
    unit,
    pixelOf: ([x, y]) => [unit.x + x * unit.width, unit.y + (1 - y) * unit.height],
    pointAt([x, y]) {
      const point = [(x - unit.x) / unit.width, 1 - (y - unit.y) / unit.height, settings.slice[2]];
      return point.slice(0, mesh.cells.length);
    },
  };
}
