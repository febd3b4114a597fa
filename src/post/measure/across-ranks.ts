import { range } from '../../base/lists.js';
import type { Subdomain } from '../../ir/runtime/subdomain.js';

/** Reads cells of this process, and gives a column for each variable. */
export type CellReader = (places: readonly number[]) => Promise<Float64Array[]>;

/** Each value summed over the ranks that share the grid, in their order, so that all get the same bits. */
export function summed(subdomain: Subdomain | undefined, values: readonly number[]): readonly number[] {
  if (!subdomain) return values;
  const all = subdomain.link.gatherNumbers(Float64Array.from(values));
  const ranks = range(subdomain.link.size);
  return values.map((_, place) => ranks.reduce((sum, rank) => sum + all[rank * values.length + place], 0));
}

/** The columns of all ranks, end to end. */
export function joined<Table extends Record<string, Float64Array>>({ link }: Subdomain, table: Table): Table {
  const tables = link.gather(table);
  const join = (name: string): Float64Array => Float64Array.from(tables.flatMap((each) => [...each[name]]));
  return Object.fromEntries(Object.keys(table).map((name) => [name, join(name)])) as Table;
}

/** Reads cells of any rank. All ask at once, each for its own list, and only those across a cut are sent. */
export async function readAcross(
  subdomain: Subdomain,
  places: readonly number[],
  read: CellReader,
): Promise<Float64Array[]> {
  const isOwn = (place: number): boolean => subdomain.owns(place);
  const asked = [...new Set(subdomain.link.gather(places.filter((place) => !isOwn(place))).flat())];
  const own = [...places, ...asked].filter(isOwn);
  const [ownAt, askedAt] = [own, asked].map((list) => new Map(list.map((place, item) => [place, item])));
  return (await read(own)).map((column) => {
    const answers = Float64Array.from(asked, (place) => (isOwn(place) ? column[ownAt.get(place) as number] : 0));
    subdomain.link.reduce(answers, 'sum');
    return Float64Array.from(places, (place) =>
      isOwn(place) ? column[ownAt.get(place) as number] : answers[askedAt.get(place) as number],
    );
  });
}
