/** Fails on a cycle of imports that exist at run time, where the order of loading would decide what is defined. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

function importsOf(file) {
  return ts
    .createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest)
    .statements.filter((statement) => !(statement.importClause ?? statement).isTypeOnly)
    .flatMap(({ moduleSpecifier }) => (/^\..*\.js$/.test(moduleSpecifier?.text) ? [moduleSpecifier.text] : []))
    .map((specifier) => join(dirname(file), specifier.replace(/\.js$/, '.ts')));
}

const visited = new Set();

function visit(file, trail) {
  if (trail.includes(file)) {
    console.error(`Import cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
    process.exitCode = 1;
  }
  if (visited.has(file)) return;
  visited.add(file);
  for (const imported of importsOf(file)) visit(imported, [...trail, file]);
}

for (const folder of ['src', 'shaders', 'host', 'bench', 'demos']) {
  for (const file of ts.sys.readDirectory(folder, ['.ts'])) visit(join(file), []);
}
