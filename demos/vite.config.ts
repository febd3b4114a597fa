import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const examples = readdirSync(here('examples')).filter((file) => file.endsWith('.html'));
/** An isolated page may share memory, which gives the wasm back end its threads. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

export default defineConfig({
  root: here('.'),
  // The built files work from any folder of any static host.
  base: './',
  cacheDir: here('../.cache/vite'),
  resolve: {
    alias: [
      { find: /^bowshock$/, replacement: here('../host/api/index.ts') },
      { find: /^bowshock\/view$/, replacement: here('../host/view/index.ts') },
      { find: /^bowshock\/formats$/, replacement: here('../host/api/formats.ts') },
      { find: /^bowshock\/doctor$/, replacement: here('../host/doctor/index.ts') },
      { find: /^bowshock\/package.json$/, replacement: here('../package.json') },
      { find: /^bowshock\/case.schema.json$/, replacement: here('../dist/case.schema.json') },
    ],
  },
  server: { headers },
  // No worker here is given a file, and each would get its own copy of the HDF5 library.
  worker: { format: 'es', rolldownOptions: { external: ['h5wasm'] } },
  build: {
    outDir: here('../dist/app'),
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // The HDF5 library is the largest, and loads only for a NetCDF 4 file.
    chunkSizeWarningLimit: 5000,
    rolldownOptions: { input: [here('index.html'), ...examples.map((file) => here(`examples/${file}`))] },
  },
});
