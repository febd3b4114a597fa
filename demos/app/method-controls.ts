import type { Case, CaseFacts } from 'bowshock';
import { catalogue, type Described } from './catalogue.js';
import { listOf } from './case-text.js';
import { select, slider, type Choice } from './controls.js';
import { brief } from './dom.js';
import { defaultScheme, nameOf, type Method } from './session.js';

type Named = string | { readonly name: string; readonly [option: string]: unknown };

const choicesOf = (entries: readonly Described[], refused: Record<string, string> = {}): Choice[] =>
  entries.map(({ name, summary }) => ({
    value: name,
    label: name,
    title: refused[name] ?? summary,
    disabled: name in refused,
  }));

/** A control for each option of a named thing that is a number or a choice. */
export function optionControls(
  entries: readonly Described[],
  current: () => Case['scheme' | 'equation'],
  change: (named: Named) => void,
  prefix: string,
): HTMLElement[] {
  const spelt = (): Exclude<Named, string> => {
    const named = current() as Named;
    return typeof named === 'string' ? { name: named } : named;
  };
  const given = spelt();
  const set = (key: string, value: unknown): void => change({ ...spelt(), [key]: value });
  return (entries.find(({ name }) => name === given.name)?.options ?? []).flatMap((option) => {
    const { key, usual, isAutomatic, choices, span } = option;
    const [value, name] = [given[key] ?? usual, `${prefix} ${key}`];
    if (choices && value !== undefined) {
      // The case may hold an expression that is none of the choices.
      const offered = new Map([...choices, value].map((choice) => [String(choice), choice]));
      return [select(key, [...offered.keys()], String(value), (text) => set(key, offered.get(text)), name)];
    }
    if (typeof value !== 'number' || !span) return [];
    const placeholder = isAutomatic && given[key] === undefined ? 'auto' : undefined;
    return [slider(key, { ...span, value, name, placeholder }, (number) => set(key, Number(brief(number, 6))))];
  });
}

/** The scheme, its first dissipation, and their options. `redraw` is called when the set of controls changes. */
export function methodControls(
  current: () => Method,
  change: (method: Method) => void,
  redraw: () => void,
  { prefix = '', grid, refusals }: { prefix?: string; grid?: Case['grid'] } & Pick<CaseFacts, 'refusals'> = {},
): HTMLElement[] {
  const isMoving = grid?.moving;
  const schemes = isMoving ? catalogue.movingSchemes : catalogue.schemes;
  const scheme = (): Case['scheme'] => current().scheme ?? defaultScheme(grid);
  const dissipation = (): Named | undefined => listOf<Named>(current().dissipation)[0];
  const setScheme = (named: Named): void => change({ dissipation: current().dissipation, scheme: named });
  const setDissipation = (named: Named | undefined): void => {
    const list = named ? [named, ...listOf<Named>(current().dissipation).slice(1)] : undefined;
    change({ scheme: current().scheme, dissipation: list });
  };
  const choose = (set: (name: string) => void) => (name: string) => {
    set(name);
    redraw();
  };
  const schemeControls = [
    select(
      'Scheme',
      choicesOf(schemes, refusals?.scheme),
      nameOf(scheme()) ?? '',
      choose(setScheme),
      `${prefix}Scheme`,
    ),
    ...optionControls(schemes, scheme, setScheme, `${prefix}scheme`),
  ];
  if (isMoving) return schemeControls;
  return [
    ...schemeControls,
    select(
      'Dissipation',
      ['none', ...choicesOf(catalogue.dissipation, refusals?.dissipation)],
      nameOf(dissipation()) ?? 'none',
      choose((name) => setDissipation(name === 'none' ? undefined : name)),
      `${prefix}Dissipation`,
    ),
    ...(dissipation()
      ? optionControls(catalogue.dissipation, dissipation, setDissipation, `${prefix}dissipation`)
      : []),
  ];
}
