import { defineConfig } from 'vite';

// Node takes longer to load the command's several hundred modules one by one than to solve a small case.
export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: 'dist/host/cli/main.js',
    outDir: 'dist/command',
    target: 'node20',
    license: { fileName: 'licenses.md' },
  },
  ssr: {
    noExternal: true,
    external: ['puppeteer-core', 'webgpu', 'geotiff', 'geotiff-geokeys-to-proj4', 'proj4', 'h5wasm', 'koffi'],
  },
});
