import { CaseError } from '../../base/errors.js';
import { remember } from '../../base/lists.js';
import type { FloatArray } from '../../base/precision.js';
import { abs, clamp, select, sum } from '../../ir/expression/functions.js';
import { ORIGIN, type Storage } from '../../ir/expression/node.js';
import { addedTo, lostIn, sealed, termsAdded } from '../../ir/expression/rounding.js';
import { ROUNDOFF, constantOf, leaf, scalar, type Scalar } from '../../ir/expression/scalar.js';
import type { Layout } from '../../ir/fields/layout.js';
import { createKernel, planeOf, type Kernel, type Store } from '../../ir/kernel/kernel.js';
import type { NamedArray } from '../../ir/runtime/engine.js';
import { insideBody } from '../immersed/immerse.js';
import { inflowsOf } from '../step/balance.js';
import { cellPlanes, type CarriedPlanes, type Flows, type Posting } from '../step/carried.js';
import type { FaceTransfer, Update } from '../step/scheme.js';
import type { Space } from '../step/space.js';
import type { Account, Item } from './accounts.js';
import { cellsOf, totalOver } from './item-cells.js';
import { halvesOf, meanPage, stateForced, stateLoaded, statesUnder, type Page } from './page.js';

/** A step gives a cell back at most this share of its value, so no sign changes and dry land stays dry. */
const MOST_PAID = ROUNDOFF.times(4);
/** A kernel has few bindings, so a longer list of gains is added up on the way. */
const MOST_GAINS = 3;

const pairOf = (planes: string): string[] => [planes, `${planes}, remainder`];

/** Stores a value beside the state that is being made, and gives it as later kernels load it. */
type Note = (name: string, value: Scalar) => Scalar;

/**
 * Follows the updates of a step. In f32, light rain on deep water adds less in a step than the spacing of the numbers,
 * so what rounding loses is owed to the cell until it can be paid. And for the balance, it sums the very fluxes at the
 * sides and the very increments of the sources that the updates used.
 */
export class Ledger implements CarriedPlanes {
  readonly names: readonly string[];
  private readonly planes: CarriedPlanes;
  /** For each state that has been stored in a step, a page for each account. */
  private readonly pages = new Map<Storage, Page[]>();
  private isComplete = true;

  constructor(
    private readonly space: Space,
    private readonly accounts: readonly Account[],
    private readonly first: number,
    /** The case asks for the balance, and is refused if that cannot be had. */
    private readonly isRequired = false,
  ) {
    const namesOf = ({ owed, items }: Account): string[] =>
      [owed ?? [], ...items.map(({ planes }) => pairOf(planes))].flat();
    this.names = [...new Set(accounts.flatMap(namesOf))];
    this.planes = cellPlanes(this.names)(space.grid, first);
  }

  posting(storage: Storage): Posting {
    const entry = { components: 0, names: [] as string[] };
    const noteOf = (name: string, value: Scalar): Store<Scalar> => {
      if (!entry.names.includes(name)) entry.components = entry.names.push(name);
      return { storage: entry, component: entry.names.indexOf(name), offset: ORIGIN, value: this.inFluid(value) };
    };
    let first: { readonly stores: readonly Store<Scalar>[]; readonly pages: Page[] } | undefined;
    return {
      amend: (update, stores) => {
        const amended = [...stores];
        const note: Note = (name, value) => {
          const store = noteOf(name, value);
          amended.push(store);
          return planeOf(entry, store.component);
        };
        const pages = this.accounts.map((account): Page => {
          const { variable, owed: name } = account;
          const page = this.pageAfter(account, update, stores[variable].value, note);
          if (!name) return page;
          // Only the step's result has the planes. Until then, what is owed is passed on.
          if (!storage.carried)
            return page.owed.node.kind === 'operation' ? { ...page, owed: note(name, page.owed) } : page;
          const [value, left] = paid(stores[variable].value, page.owed);
          amended[variable] = { ...stores[variable], value };
          amended.push(this.store(storage, name, this.inFluid(left)));
          return page;
        });
        this.pages.set(storage, (first ??= { stores, pages }).pages);
        return amended;
      },
      revise: (isReplaced, state) =>
        this.accounts.flatMap(({ variable, items }) => {
          const name = items.find(({ side }) => !side)?.planes ?? '';
          const forced = first && entry.names.includes(name) && statesUnder(first.stores[variable].value)[0];
          if (!forced) return [];
          const gain = state[variable].minus(planeOf(forced, variable));
          return [noteOf(name, select(isReplaced, gain, planeOf(entry, entry.names.indexOf(name))))];
        }),
    };
  }

  closing(current: Storage, next: Storage): Kernel[] {
    const pages = this.pages.get(next) as Page[];
    this.pages.clear();
    this.isComplete &&= this.accounts.every(({ isBalanced }, place) => !isBalanced || pages[place].opening === current);
    if (!this.isComplete && this.isRequired) {
      const cause = 'the scheme or a term changes it by more than face fluxes and sources, so it has no balance';
      throw new CaseError(['measure', 'balance'], `${cause}. Remove it, or use the default scheme.`);
    }
    const byRegion = new Map<string, { item: Item; stores: Store<Scalar>[] }>();
    this.accounts.forEach(({ items }, place) => {
      for (const item of items) {
        const names = pairOf(item.planes);
        const gain = sum(pages[place].gains.flatMap(([planes, value]) => (planes === item.planes ? [value] : [])));
        const totals = addedTo(
          names.map((name) => this.load(current, name)),
          gain,
        );
        const { stores } = remember(byRegion, item.side?.name ?? 'sources', () => ({ item, stores: [] }));
        stores.push(...names.map((name, part) => this.store(next, name, totals[part])));
      }
    });
    return [...byRegion].map(([name, { item, stores }]) =>
      createKernel({ name: `balance, ${name}`, role: item.side ? 'boundary' : 'stencil', region: item.region, stores }),
    );
  }

  flows(layout: Layout, state: FloatArray): Flows[] {
    const totalOf = ({ planes, region }: Item): number =>
      totalOver(this.space.grid, layout, state, this.componentOf(planes), region);
    return this.accounts
      .filter(({ isBalanced }) => isBalanced && this.isComplete)
      .map(({ name, items }) => ({
        name,
        planes: [...this.names, ...items.map(({ side }) => side?.name)].join(),
        sources: items.reduce((total, item) => total + (item.side ? 0 : totalOf(item)), 0),
        sides: Object.fromEntries(items.flatMap((item) => (item.side ? [[item.side.name, totalOf(item)]] : []))),
      }));
  }

  /** No kernel writes a side's planes away from it, so there they hold whatever last used the buffer. */
  save(layout: Layout, state: FloatArray): [string, NamedArray][] {
    const items = this.accounts.flatMap((account) => account.items);
    return this.planes.save(layout, state).map(([key, { data, shape }], place) => {
      const regions = items.flatMap(({ planes, region }) =>
        pairOf(planes).includes(this.names[place]) ? [region] : [],
      );
      if (regions.length === 0) return [key, { data, shape }];
      const kept = data.slice().fill(0);
      for (const region of regions) for (const cell of cellsOf(layout, region)) kept[cell] = data[cell];
      return [key, { data: kept, shape }];
    });
  }

  /** All start again if one is missing, as when a side has been opened. */
  restore(layout: Layout, state: FloatArray, arrays: ReadonlyMap<string, NamedArray>): boolean {
    if (this.planes.restore(layout, state, arrays)) return true;
    state.fill(0, this.first * layout.plane, (this.first + this.names.length) * layout.plane);
    return false;
  }

  private pageAfter(account: Account, update: Update, value: Scalar, note: Note): Page {
    const { variable, items } = account;
    const rounded = ({ owed }: Page, before: Scalar, terms = termsAdded(before, value)): Scalar =>
      account.owed && terms && constantOf(terms) !== 0 ? owed.plus(lostIn(before, terms, value)) : owed;
    const transfer = update.kind === 'conservative' ? update : update.transfer;
    if (transfer) {
      const before = transfer.step.start.values[variable];
      const page = this.pageOf(account, before);
      // A river that is steady to rounding would else lose or make the same water in every step.
      const owed = items.length > 0 ? rounded(page, before) : page.owed;
      return withGains({ ...page, owed }, this.inflows(account, transfer), note);
    }
    const forced = !stateLoaded(value, variable) && stateForced(value, this.space.coefficients);
    if (!forced) return this.pageOf(account, value);
    const before = planeOf(forced, variable);
    const [page, terms] = [this.pageOf(account, before), termsAdded(before, value)];
    const item = items.find(({ side }) => !side);
    const gains = item ? [[item.planes, terms ?? sealed(value).minus(before)] as const] : [];
    return withGains({ ...page, owed: rounded(page, before, terms), opening: item && page.opening }, gains, note);
  }

  /** The page of a value that no update of its own has made. */
  private pageOf(account: Account, value: Scalar): Page {
    const halves = halvesOf(value);
    if (halves) return meanPage(halves.map((half) => this.pageOf(account, half)));
    const loaded = stateLoaded(value, account.variable);
    const storage = loaded ?? statesUnder(value).at(0);
    const page = (storage && this.pages.get(storage)?.[this.accounts.indexOf(account)]) ?? {
      owed: account.owed && storage?.carried ? this.load(storage, account.owed) : scalar(0),
      gains: [],
      opening: storage,
    };
    return loaded ? page : { ...page, opening: undefined };
  }

  /** For each pair of planes, what enters through its sides. Only the cells at a side have a meaning. */
  private inflows({ variable, items }: Account, transfer: FaceTransfer): Page['gains'] {
    const gains = new Map<string, Scalar>();
    for (const { side, planes } of items) {
      if (!side || !transfer.step.axes.includes(side.axis)) continue;
      const inflow = inflowsOf(this.space, transfer, side.axis)[side.end].values[variable];
      const lower = gains.get(planes);
      gains.set(planes, lower ? select(leaf({ kind: 'index', axis: side.axis }).below(0.5), lower, inflow) : inflow);
    }
    return [...gains];
  }

  private inFluid(value: Scalar): Scalar {
    const { immersion } = this.space;
    return immersion ? select(insideBody(immersion), 0, value) : value;
  }

  private componentOf(name: string): number {
    return this.first + this.names.indexOf(name);
  }

  private load(storage: Storage, name: string): Scalar {
    return planeOf(storage, this.componentOf(name));
  }

  private store(storage: Storage, name: string, value: Scalar): Store<Scalar> {
    return { storage, component: this.componentOf(name), offset: ORIGIN, value };
  }
}

function withGains(page: Page, added: Page['gains'], note: Note): Page {
  const gains = added.reduce((all, [planes, gain]) => {
    const alike = all.filter(([other]) => other === planes);
    const merged = alike.length < MOST_GAINS ? [] : alike;
    const total = note(planes, sum([...merged.map(([, earlier]) => earlier), gain]));
    return [...all.filter((each) => !merged.includes(each)), [planes, total] as const];
  }, page.gains);
  return { ...page, gains };
}

/** A value with what it can take of what it is owed, and the rest. */
function paid(value: Scalar, owed: Scalar): [value: Scalar, left: Scalar] {
  const most = abs(value).times(MOST_PAID);
  const result = value.plus(clamp(owed, most.negated(), most));
  return [result, lostIn(sealed(value), owed, result)];
}
