/** The benchmark's kernels that do not come from the compiler. This also runs in Chrome's page. */
import { USAGE, checked } from '../host/gpu/device.js';
import { download } from '../host/gpu/transfer.js';
import { baselineShader } from './baseline-shader.js';
import { bestRate } from './timing.js';

type Pass = readonly [entryPoint: string, workgroupsX: number, workgroupsY: number];
const COMPUTE_STAGE = 4;

interface Loop {
  readonly buffers: readonly GPUBuffer[];
  run(rounds: number): Promise<void>;
}

async function createLoop(
  device: GPUDevice,
  code: string,
  sizes: readonly number[],
  passes: readonly Pass[],
): Promise<Loop> {
  return checked(device, () => {
    const usage = USAGE.storage | USAGE.copySource | USAGE.copyTarget;
    const buffers = sizes.map((size) => device.createBuffer({ size, usage }));
    const group = device.createBindGroupLayout({
      entries: buffers.map((_, binding) => ({ binding, visibility: COMPUTE_STAGE, buffer: { type: 'storage' } })),
    });
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const bindGroup = device.createBindGroup({ layout: group, entries });
    const [module, layout] = [
      device.createShaderModule({ code }),
      device.createPipelineLayout({ bindGroupLayouts: [group] }),
    ];
    const pipelines = passes.map(([entryPoint]) =>
      device.createComputePipeline({ layout, compute: { module, entryPoint } }),
    );
    const run = async (rounds: number): Promise<void> => {
      await checked(device, () => {
        const encoder = device.createCommandEncoder();
        const pass = encoder.beginComputePass();
        pass.setBindGroup(0, bindGroup);
        for (let dispatch = 0; dispatch < rounds * passes.length; dispatch++) {
          const [, x, y] = passes[dispatch % passes.length];
          pass.setPipeline(pipelines[dispatch % passes.length]);
          pass.dispatchWorkgroups(x, y);
        }
        pass.end();
        device.queue.submit([encoder.finish()]);
      });
      await device.queue.onSubmittedWorkDone();
    };
    return { buffers, run };
  });
}

async function measure(loop: Loop, seconds: number): Promise<number> {
  return bestRate(loop.run, seconds).finally(() => loop.buffers.forEach((buffer) => buffer.destroy()));
}

/** Bytes read and written per second by a kernel that only copies a state of this size. */
export async function copyBandwidth(
  device: GPUDevice,
  { cells, seconds }: { cells: number; seconds: number },
): Promise<number> {
  const code = /* wgsl */ `
    @group(0) @binding(0) var<storage, read_write> source: array<vec4f>;
    @group(0) @binding(1) var<storage, read_write> copy: array<vec4f>;
    @compute @workgroup_size(64)
    fn main(@builtin(global_invocation_id) id: vec3u) {
      if (id.x < ${cells}u) { copy[id.y * ${cells}u + id.x] = source[id.y * ${cells}u + id.x]; }
    }`;
  const bytes = 16 * cells ** 2;
  const loop = await createLoop(device, code, [bytes, bytes], [['main', Math.ceil(cells / 64), cells]]);
  return 2 * bytes * (await measure(loop, seconds));
}

/** Four-shock Riemann data as (rho, u, v, p): lower left, lower right, upper left, upper right. */
export const QUADRANTS = [
  [1.1, 0.8939, 0.8939, 1.1],
  [0.5065, 0, 0.8939, 0.35],
  [0.5065, 0.8939, 0, 0.35],
  [1.1, 0, 0, 1.1],
] as const;

/** Bytes per cell, in the order of the passes: 16 + 32 + 48 + 4 + 32. */
export const BASELINE_COST = {
  dispatches: 6,
  boundaryDispatches: 0,
  bytesPerCell: 132,
  stateTransfers: 132 / 16,
} as const;

export async function createBaseline(device: GPUDevice, cells: number): Promise<Loop> {
  const over = (name: string, side = cells): Pass => [name, Math.ceil(side / 16), Math.ceil(side / 8)];
  const passes: Pass[] = [
    over('find_speed'),
    ['choose_step', 1, 1],
    over('predict', cells + 1),
    over('correct'),
    over('find_jumps'),
    over('smooth_jumps'),
  ];
  const sizes = [cells, cells + 1, cells, 1].map((side) => 16 * side ** 2);
  const loop = await createLoop(device, baselineShader(cells), sizes, passes);
  const state = new Float32Array(4 * cells ** 2);
  for (let cell = 0; cell < cells ** 2; cell++) {
    const [right, above] = [cell % cells, Math.floor(cell / cells)].map((index) => Number(index + 0.5 >= cells / 2));
    const [rho, u, v, p] = QUADRANTS[right + 2 * above];
    state.set([rho, rho * u, rho * v, p / 0.4 + (rho * (u * u + v * v)) / 2], 4 * cell);
  }
  device.queue.writeBuffer(loop.buffers[0], 0, state);
  return loop;
}

export async function baselineStepRate(
  device: GPUDevice,
  { cells, seconds }: { cells: number; seconds: number },
): Promise<number> {
  return measure(await createBaseline(device, cells), seconds);
}

/** For the test that the baseline takes the same step as the product. */
export async function baselineDensity(device: GPUDevice, cells: number, steps: number): Promise<Float32Array> {
  const loop = await createBaseline(device, cells);
  await loop.run(steps);
  const state = await download(device, loop.buffers[0]);
  for (const buffer of loop.buffers) buffer.destroy();
  return state.filter((_, place) => place % 4 === 0);
}
