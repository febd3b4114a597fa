/** Runs a built-in case on the CPU, draws it with WebGPU, and returns the picture as a data URL. */
import { createSimulation } from 'bowshock';
import { parseCase } from 'bowshock/formats';
import { Player, View, type ViewOptions } from 'bowshock/view';
import { builtInTexts, firstLook, fittedText } from '../app/built-in.js';

interface Sitting {
  readonly size: readonly [number, number];
  readonly cells: number;
  readonly type: string;
  readonly look?: ViewOptions;
}

const adapter = (await navigator.gpu.requestAdapter()) ?? (await navigator.gpu.requestAdapter());
const device = await adapter?.requestDevice();

async function photograph(name: string, { size, cells, type, look }: Sitting): Promise<string> {
  const given = parseCase(fittedText(builtInTexts.get(name) ?? '', cells)).value;
  const simulation = await createSimulation(given, { backend: 'wasm' });
  const canvas = document.body.appendChild(document.createElement('canvas'));
  // The flow round a body is at the middle of its grid, so it can be cropped to fill the picture's width.
  const height = size[1] * (given.bodies && simulation.grid.cells.length === 2 ? 3 : 1);
  canvas.style.cssText = `width: ${size[0]}px; height: ${height}px; background: #0b0e15; color: #e7eaf1`;
  try {
    await Object.assign(new Player([simulation], { onFrame: () => undefined }), { speed: Infinity }).play();
    await new View(canvas, simulation, { ...firstLook(given, simulation.fields), axes: false, device, ...look }).draw();
    const picture = Object.assign(document.createElement('canvas'), { width: size[0], height: size[1] });
    picture.getContext('2d')?.drawImage(canvas, 0, (size[1] - height) / 2);
    return picture.toDataURL(type, 0.8);
  } finally {
    simulation.destroy();
    canvas.remove();
  }
}

Object.assign(globalThis, { photograph });
