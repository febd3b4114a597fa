import { createSimulation, type Case } from 'bowshock';
import { Player, View } from 'bowshock/view';

const shearLayer: Case = {
  equation: 'euler',
  define: { inside: 'abs(y) < 0.22' },
  grid: { cells: [160, 96], lower: [0, -0.5], upper: [5 / 3, 0.5] },
  initial: { rho: 'inside ? 2 : 1', u: 'inside ? 0.5 : -0.5', v: '0.05 * sin(3.6 * pi * x)', p: 2.5 },
  boundaries: 'periodic',
  time: { end: 3 },
};

async function run(canvas: OffscreenCanvas): Promise<void> {
  const adapter = await navigator.gpu?.requestAdapter();
  const simulation = await createSimulation(shearLayer, { device: await adapter?.requestDevice() });
  const view = new View(canvas, simulation, { colormap: 'ice' });
  const onFrame = async (): Promise<void> => {
    await view.draw();
    postMessage(`Step ${simulation.steps}, on the back end "${simulation.backend}".`);
  };
  await new Player([simulation], { onFrame, endless: true }).play();
}

addEventListener('message', ({ data }: MessageEvent<OffscreenCanvas>) => {
  run(data).catch((error: unknown) => postMessage(String(error)));
});
