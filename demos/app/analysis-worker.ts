import { analyzeScheme } from 'bowshock';
import { messageOf } from './dom.js';

addEventListener('message', ({ data }: MessageEvent<Parameters<typeof analyzeScheme>>) => {
  try {
    postMessage({ analysis: analyzeScheme(...data) });
  } catch (error) {
    postMessage({ error: messageOf(error) });
  }
});
