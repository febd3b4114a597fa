import { existsSync } from 'node:fs';

function findRoot(folder: URL): URL {
  const parent = new URL('..', folder);
  return existsSync(new URL('package.json', folder)) || parent.href === folder.href ? folder : findRoot(parent);
}

/** The same from the sources and from dist/. */
export const PACKAGE_ROOT: URL = findRoot(new URL('.', import.meta.url));
export const BUILD_ROOT: URL = new URL('dist/', PACKAGE_ROOT);
