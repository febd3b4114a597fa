import schema from 'bowshock/case.schema.json';

/** An option that a control can set: a choice, or a number with the span for its slider. */
interface Option {
  readonly key: string;
  readonly usual: unknown;
  /** The option has no fixed default, and `usual` is only an example. */
  readonly isAutomatic: boolean;
  readonly choices?: readonly unknown[];
  readonly span?: { readonly min: number; readonly max: number; readonly step: number };
}

export interface Described {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly Option[];
}

type Json = (typeof schema.definitions)[string];

/** Bounds are often open or far away, so a slider goes to a few times the default. */
function spanOf(usual: number, { type, minimum, exclusiveMinimum, maximum, exclusiveMaximum }: Json): Option['span'] {
  const floor = minimum ?? exclusiveMinimum ?? Math.min(0, 4 * usual - 1);
  const ceiling = Math.min(maximum ?? exclusiveMaximum ?? Infinity, floor + (4 * (usual - floor) || 1));
  const step = [type].flat().includes('integer') ? 1 : 10 ** Math.floor(Math.log10((ceiling - floor) / 50));
  const [min, max] = [
    floor + (floor === exclusiveMinimum ? step : 0),
    ceiling - (ceiling === exclusiveMaximum ? step : 0),
  ];
  return { min, max, step };
}

/** Of an option that takes any text, the examples. */
function choicesOf(json: Json): Option['choices'] {
  if (json.type === 'boolean') return [false, true];
  return json.enum ?? (typeof json.default === 'string' ? json.examples : undefined);
}

function describe(definition: string): Described[] {
  return (schema.definitions[definition].anyOf ?? []).flatMap(({ title: name, description = '', properties = {} }) => {
    const options = Object.entries(properties).map(([key, json]): Option => {
      const usual = json.default ?? json.examples?.[0];
      const span = typeof usual === 'number' ? spanOf(usual, json) : undefined;
      return { key, usual, isAutomatic: usual !== json.default, choices: choicesOf(json), span };
    });
    return name ? [{ name, summary: description, options }] : [];
  });
}

/** What a case can name, from the package's JSON Schema. */
export const catalogue = {
  equations: describe('equation'),
  schemes: describe('scheme'),
  movingSchemes: describe('movingScheme'),
  dissipation: describe('dissipation'),
};
