/**
 * Holds the layers of docs/architecture.md. A layer imports only those before it, and no folders import each other in a
 * circle, types included. Nor do files at run time, where the order of loading would decide what is defined.
 */
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

const LAYERS = [
  ...'base ir mesh physics numerics compile backends io post case'.split(' ').map((name) => `src/${name}`),
  'shaders',
  ...'engine gpu cpu mpi api view doctor node run'.split(' ').map((name) => `host/${name}`),
  'bench',
  'host/cli',
];

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

function importsOf(file) {
  const text = readFileSync(file, 'utf8');
  const atLoad = ts
    .createSourceFile(file, text, ts.ScriptTarget.Latest)
    .statements.filter((statement) => !(statement.importClause ?? statement).isTypeOnly)
    .map(({ moduleSpecifier }) => moduleSpecifier?.text);
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName }) => ({
      from: file,
      to: posix.join(posix.dirname(file), fileName.replace(/\.js$/, '.ts')),
      isAtLoad: atLoad.includes(fileName),
    }));
}

/** `ends` gives the two nodes that an import joins. */
function refuseCycles(imports, ends) {
  const edges = new Map();
  for (const each of imports) {
    const [from, to] = ends(each);
    if (from !== to) edges.set(from, (edges.get(from) ?? new Map()).set(to, each));
  }
  const visited = new Set();
  const visit = (node, trail) => {
    const start = trail.findIndex((each) => ends(each)[0] === node);
    if (start >= 0)
      fail(['Import cycle:', ...trail.slice(start).map(({ from, to }) => `${from} -> ${to}`)].join('\n  '));
    if (visited.has(node)) return;
    visited.add(node);
    for (const [to, each] of edges.get(node) ?? []) visit(to, [...trail, each]);
  };
  for (const node of edges.keys()) visit(node, []);
}

/** The two folders at the depth where the paths part. A folder's own files are one more folder in it. */
function siblings({ from, to }) {
  const [a, b] = [from, to].map((file) => [...file.split('/').slice(0, -1), '.']);
  const depth = a.findIndex((name, place) => name !== b[place]);
  return [a, b].map((names) => names.slice(0, depth + 1).join('/'));
}

const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(`${layer}/`));
const files = ['src', 'shaders', 'host', 'bench'].flatMap((folder) => ts.sys.readDirectory(folder, ['.ts']));
const imports = files.flatMap(importsOf);

for (const file of files) if (layerOf(file) < 0) fail(`${file} is in no layer.`);
for (const { from, to } of imports) if (layerOf(to) > layerOf(from)) fail(`${from} imports ${to}, of a later layer.`);
refuseCycles(
  imports.filter(({ from, to }) => layerOf(from) === layerOf(to)),
  siblings,
);
refuseCycles(
  [...imports, ...ts.sys.readDirectory('demos', ['.ts']).flatMap(importsOf)].filter(({ isAtLoad }) => isAtLoad),
  ({ from, to }) => [from, to],
);
