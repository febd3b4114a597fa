import { isCollection, parseDocument } from 'yaml';

/** The text with one value replaced, or removed if it is undefined. Comments and the order of keys stay. */
export function withValue(text: string, path: readonly string[], value: unknown): string {
  const document = parseDocument(text, { merge: true });
  if (value === undefined) document.deleteIn(path);
  else {
    const node = document.createNode(value, { aliasDuplicateObjects: false });
    if (isCollection(node)) node.flow = true;
    document.setIn(path, node);
  }
  return document.toString({ lineWidth: 110 });
}

export function listOf<Item>(value: Item | readonly Item[] | undefined): readonly Item[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value as Item];
}
