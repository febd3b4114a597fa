import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Threading } from '../cpu/thread-pool.js';

export const nodeThreading: Threading = {
  cores: availableParallelism(),
  mayWait: true,
  start(source) {
    const script = `require('node:worker_threads').parentPort.on('message', ${source});`;
    // The process's own flags could load other code into the worker, or make it read the script as a module.
    const worker = new Worker(script, { eval: true, execArgv: [], env: {} });
    // The other threads do the share of one that could not start.
    worker.on('error', () => undefined).unref();
    return worker;
  },
};
