import type { Threading } from './thread-pool.js';

export const browserThreading: Threading = {
  get cores() {
    return globalThis.crossOriginIsolated && typeof Worker === 'function' ? navigator.hardwareConcurrency || 1 : 1;
  },
  mayWait: false,
  start(source) {
    const script = `const receive = ${source}; onmessage = ({ data }) => receive(data);`;
    const url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
    try {
      return new Worker(url);
    } finally {
      URL.revokeObjectURL(url);
    }
  },
};
