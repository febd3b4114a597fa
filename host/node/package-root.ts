import { existsSync, readFileSync } from 'node:fs';

function findRoot(folder: URL): URL {
  const parent = new URL('..', folder);
  return existsSync(new URL('package.json', folder)) || parent.href === folder.href ? folder : findRoot(parent);
}

/** The same from the sources and from dist/. */
export const PACKAGE_ROOT: URL = findRoot(new URL('.', import.meta.url));
export const BUILD_ROOT: URL = new URL('dist/', PACKAGE_ROOT);
export const SCHEMA_FILE: URL = new URL('case.schema.json', BUILD_ROOT);
export const VERSION: string = JSON.parse(readFileSync(new URL('package.json', PACKAGE_ROOT), 'utf8')).version;
