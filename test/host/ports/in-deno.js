/* global Deno, navigator */
/** Runs in Deno: `in-deno.js <task> <file>`. The task's result takes the place of its input in the file, as JSON. */
import { createSimulation } from '../../../dist/host/api/index.js';
import { diagnose } from '../../../dist/host/doctor/index.js';
import { Rig } from '../../../dist/host/doctor/rig.js';
import { deviceHost } from '../../../dist/host/gpu/backend.js';
import { pipelinesFor } from '../../../dist/host/view/pipelines.js';

const device = await (await navigator.gpu.requestAdapter()).requestDevice();

/** What the device says against the work. */
async function complaintOf(work) {
  device.pushErrorScope('validation');
  const thrown = await work().then(() => undefined, String);
  return (await device.popErrorScope())?.message ?? thrown;
}

const tasks = {
  async compile(shaders) {
    const faults = [];
    for (const [name, code] of shaders) {
      const compute = () => ({ module: device.createShaderModule({ code }), entryPoint: 'main' });
      const fault = await complaintOf(async () =>
        device.createComputePipelineAsync({ layout: 'auto', compute: compute() }),
      );
      if (fault) faults.push({ name, fault });
    }
    return faults;
  },

  async views() {
    const faults = [];
    for (const dimensions of [1, 2, 3])
      faults.push(await complaintOf(() => pipelinesFor(device, 'rgba8unorm', dimensions)));
    return faults.filter(Boolean);
  },

  /** Each case's first field as a user gets it, and in the given shapes. It is exported on the device too. */
  async solve(cases) {
    const rig = new Rig(deviceHost(device, () => undefined));
    const results = [];
    for (const { given, slabs, profiles } of cases) {
      const simulation = await createSimulation(given, { device, slabs });
      await simulation.step(given.time.steps);
      const [field] = simulation.fields;
      const fault = await complaintOf(() => simulation.gpuField(field, { texture: 'rgba16float' }));
      const runs = [(await simulation.read(field)).data];
      simulation.destroy();
      for (const profile of profiles) runs.push((await rig.onGpu(given, { profile })).fields[field]);
      results.push({ fault, field, runs: runs.map((values) => [...values]) });
    }
    return results;
  },

  diagnose: () => diagnose({ device }),
};

const [task, file] = Deno.args;
Deno.writeTextFileSync(file, JSON.stringify(await tasks[task](JSON.parse(Deno.readTextFileSync(file)))));
device.destroy();
