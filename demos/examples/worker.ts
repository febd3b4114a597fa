const element = document.querySelector('canvas') as HTMLCanvasElement;
[element.width, element.height] = [element.clientWidth, element.clientHeight];
const canvas = element.transferControlToOffscreen();
const worker = new Worker(new URL('./worker-solver.ts', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }: MessageEvent<string>) => document.querySelector('#status')?.replaceChildren(data);
worker.postMessage(canvas, [canvas]);

export {};
