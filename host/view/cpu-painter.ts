import {
  BODY_COLOR,
  BRIGHTEST_GLOW,
  COLOR_LEVELS,
  GLOW_GAIN,
  LINE_COLOR,
  SONIC_COLOR,
} from '../../shaders/view/scene.js';
import type { FloatArray } from '../../src/base/precision.js';
import { extremesOf } from '../../src/io/picture/range.js';
import { depthsBy, filmDepth, type DepthRule } from '../../src/io/picture/water.js';
import { Disposables } from '../api/disposables.js';
import type { Simulation } from '../api/simulation.js';
import { colorTable } from './colormaps.js';
import type { Mesh } from './mesh.js';
import type { Channels, Extremes, Painter, Scene } from './painter.js';
import { resize } from './surface.js';

type Arrays = { values: FloatArray } & Partial<Record<keyof Channels, FloatArray>>;

/** Draws without WebGPU, from `read`. Of a 3D grid it shows the slice across z. */
export class CpuPainter implements Painter {
  readonly hasDepth = false;
  readonly finestRatio: number;
  readonly longestSide = Infinity;
  private readonly disposables: Disposables;
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context = this.canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  private arrays: Arrays = { values: new Float32Array() };
  private depths?: FloatArray;
  /** Each pixel's place in cells, as pairs, for the scene that the key describes. */
  private places = { key: '', cells: new Float32Array() };

  constructor(
    private readonly simulation: Simulation,
    private mesh: Mesh,
  ) {
    this.disposables = simulation.disposables.add(new Disposables());
    this.finestRatio = mesh.cells.length === 1 ? 2 : 1;
  }

  get isDestroyed(): boolean {
    return this.disposables.isDestroyed;
  }

  async refresh(channels: Channels, rule: DepthRule): Promise<Extremes> {
    const reads = Object.entries(channels).map(async ([channel, field]) => [
      channel,
      field && (await this.simulation.read(field)).data,
    ]);
    this.arrays = Object.fromEntries(await Promise.all(reads));
    const { values, slopes, distances } = this.arrays;
    const depths = (this.depths = this.arrays.depths && depthsBy(rule, values, this.arrays.depths));
    const film = depths ? filmDepth(extremesOf([depths])[1]) : 0;
    let [low, high, steepest] = [Infinity, -Infinity, 0];
    for (let cell = 0; cell < values.length; cell++) {
      const isHidden = (distances && distances[cell] < 0) || (depths && depths[cell] <= film);
      if (isHidden || !Number.isFinite(values[cell])) continue;
      low = Math.min(low, values[cell]);
      high = Math.max(high, values[cell]);
      if (slopes && slopes[cell] > steepest) steepest = slopes[cell];
    }
    return { low, high, steepest, film };
  }

  moveTo(mesh: Mesh): void {
    this.mesh = mesh;
    this.places.key = '';
  }

  async valueAt(channel: keyof Channels, [i, j = 0, k = 0]: readonly number[]): Promise<number | undefined> {
    const [nx, ny = 1] = this.mesh.cells;
    return this.arrays[channel]?.[i + nx * (j + ny * k)];
  }

  async paint(scene: Scene): Promise<OffscreenCanvas> {
    resize(this.canvas, scene.width, scene.height);
    if (this.mesh.cells.length === 1) this.paintLine(scene);
    else this.paintMap(scene);
    return this.canvas;
  }

  destroy(): void {
    this.simulation.disposables.drop(this.disposables);
  }

  private paintLine({ width, height, placement, range: [low, high], pixelRatio }: Scene): void {
    const { context } = this;
    context.reset();
    this.arrays.values.forEach((value, cell) =>
      context.lineTo(
        width * (placement[0] + placement[2] * this.mesh.nodes[cell]),
        (height * (high - value)) / (high - low),
      ),
    );
    context.strokeStyle = `rgb(${LINE_COLOR.map((part) => 255 * part).join()})`;
    Object.assign(context, { lineWidth: 2.2 * pixelRatio, lineJoin: 'round' });
    context.stroke();
  }

  private locatePixels({ width, height, placement }: Scene): Float32Array {
    const key = [width, height, placement].join();
    if (key === this.places.key) return this.places.cells;
    const cells = new Float32Array(2 * width * height).fill(NaN);
    const [left, bottom, across, up] = placement;
    for (let pixel = 0; pixel < width * height; pixel++) {
      const x = (((pixel % width) + 0.5) / width - left) / across;
      const y = (1 - (Math.floor(pixel / width) + 0.5) / height - bottom) / up;
      const place = this.mesh.locate([x, Math.abs(y)]);
      if (place) cells.set(place, 2 * pixel);
    }
    this.places = { key, cells };
    return cells;
  }

  /** A field at each pixel, blended between the four nearest centres. */
  private resample(field: FloatArray, places: Float32Array, { settings }: Scene): Float32Array {
    const [nx, ny, nz = 1] = this.mesh.cells;
    const depth = nz > 1 ? this.mesh.locate([0, 0, Math.min(settings.slice[2], 1 - 1e-9)])?.[2] : 0;
    const layer = nx * ny * Math.floor(depth ?? 0);
    const pixels = new Float32Array(places.length / 2);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      const x = Math.min(nx - 1, Math.max(0, places[2 * pixel] - 0.5));
      const y = Math.min(ny - 1, Math.max(0, places[2 * pixel + 1] - 0.5));
      const [i, j] = [x | 0, y | 0];
      const [below, right] = [layer + i + nx * j, i < nx - 1 ? 1 : 0];
      const above = j < ny - 1 ? below + nx : below;
      const lower = field[below] + (x - i) * (field[below + right] - field[below]);
      const upper = field[above] + (x - i) * (field[above + right] - field[above]);
      pixels[pixel] = lower + (y - j) * (upper - lower);
    }
    return pixels;
  }

  /** The values at each pixel, blended between wet centres alone, and how much of the pixel is water. */
  private resampleWater(depths: FloatArray, places: Float32Array, scene: Scene): [Float32Array, Float32Array] {
    const isWet = depths.map((depth) => Number(depth > scene.film));
    const inWater = this.arrays.values.map((value, cell) => (isWet[cell] ? value : 0));
    const [sums, shares] = [inWater, isWet].map((field) => this.resample(field, places, scene));
    const pixelsPerCell = Math.max(1, (scene.width * scene.placement[2]) / this.mesh.cells[0]);
    return [
      sums.map((sum, pixel) => sum / Math.max(shares[pixel], 1e-6)),
      shares.map((share) => Math.min(1, Math.max(0, 0.5 + pixelsPerCell * (share - 0.5)))),
    ];
  }

  private paintMap(scene: Scene): void {
    const { width, height, settings, steepest } = scene;
    const [low, high] = scene.range;
    const places = this.locatePixels(scene);
    const { arrays } = this;
    const [values, cover] = this.depths
      ? this.resampleWater(this.depths, places, scene)
      : [this.resample(arrays.values, places, scene)];
    const [slopes, mach, distances] = [
      settings.schlieren ? arrays.slopes : undefined,
      arrays.mach,
      arrays.distances,
    ].map((field) => field && this.resample(field, places, scene));
    const shareAt = (pixel: number): number => Math.min(1, Math.max(0, (values[pixel] - low) / (high - low)));
    const band = (pixel: number): number => Math.round(shareAt(pixel) * settings.contours);
    const isSupersonic = (pixel: number): number => Number((mach as Float32Array)[pixel] > 1 + 1e-5);
    const isOnEdge = (region: (pixel: number) => number, pixel: number): boolean =>
      (pixel % width > 0 && Math.abs(region(pixel) - region(pixel - 1)) > 0) ||
      (pixel >= width && Math.abs(region(pixel) - region(pixel - width)) > 0);

    const table = colorTable(scene.colormap);
    const image = new ImageData(width, height);
    const { data } = image;
    for (let pixel = 0; pixel < values.length; pixel++) {
      if (Number.isNaN(values[pixel])) continue;
      const level = 4 * Math.round(shareAt(pixel) * (COLOR_LEVELS - 1));
      const glow = slopes ? BRIGHTEST_GLOW * (1 - Math.exp((-GLOW_GAIN * slopes[pixel]) / steepest)) : 0;
      let [kept, added] = [1 - glow, 255 * glow];
      if (settings.contours && isOnEdge(band, pixel)) [kept, added] = [0.45 * kept, table[level + 1] < 70 ? 140 : 0];
      const isSonic = mach && isOnEdge(isSupersonic, pixel);
      const solid = distances && distances[pixel] < 0 ? BODY_COLOR : isSonic && SONIC_COLOR;
      for (let part = 0; part < 3; part++) {
        data[4 * pixel + part] = solid ? 255 * solid[part] : added + kept * table[level + part];
      }
      data[4 * pixel + 3] = cover && solid !== BODY_COLOR ? 255 * cover[pixel] : 255;
    }
    this.context.putImageData(image, 0, 0);
  }
}
