const canvas = (document.querySelector('canvas') as HTMLCanvasElement).transferControlToOffscreen();
const worker = new Worker(new URL('./worker-solver.ts', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }: MessageEvent<string>) => document.querySelector('#status')?.replaceChildren(data);
worker.postMessage(canvas, [canvas]);

export {};
