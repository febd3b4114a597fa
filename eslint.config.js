import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const classicZod = { name: 'zod', message: 'Import zod/mini, of which a bundle keeps only what it uses.' };
const layer = (files, forbidden, message, ignores = []) => ({
  files,
  ignores,
  rules: {
    'no-restricted-imports': ['error', { paths: [classicZod], patterns: [{ regex: forbidden.join('|'), message }] }],
  },
});
const folder = (name) => `^(\\.\\./)+${name}/`;
const outer = ['demos', 'test', 'bench', 'validation'].map(folder);
const nodeOnly = ['^node:', '^(puppeteer-core|webgpu|koffi|commander|cli-progress)$', '/(mpi|node|run|cli)/'];

export default tseslint.config(
  { ignores: ['dist', 'out', '.cache'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  {
    files: ['{src,shaders,host,bench,demos,validation}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['src/**'],
    rules: { 'no-restricted-globals': ['error', 'navigator', 'document', 'window', 'process', 'Buffer'] },
  },
  layer(['src/**'], [...outer, folder('shaders'), folder('host'), ...nodeOnly], 'src/ imports only itself.'),
  layer(['shaders/**'], [...outer, folder('host'), ...nodeOnly], 'shaders/ imports only src/.'),
  layer(['host/**'], [...outer, ...nodeOnly], 'The browser entry imports only src/ and shaders/.', [
    'host/{mpi,node,run,cli}/**',
  ]),
  layer(['host/{mpi,node,run}/**'], outer, 'host/ imports only src/ and shaders/.'),
  layer(['host/cli/**'], ['demos', 'test'].map(folder), 'The command imports only src/, shaders/ and bench/.'),
  layer(['demos/**'], ['src', 'shaders', 'host', 'test', 'bench'].map(folder), 'demos/ uses the public API.'),
);
