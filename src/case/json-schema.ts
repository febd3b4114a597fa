import * as z from 'zod/mini';
import { expression } from '../base/schema.js';
import { number } from '../ir/expression/numbers.js';
import { expressionOrFile } from '../mesh/formulas/file-field.js';
import { AXIS_NAMES } from '../mesh/grid/grid.js';
import { placement, shapes } from '../mesh/shapes/shapes.js';
import { dissipations } from '../numerics/dissipation/index.js';
import { movingSchemes } from '../numerics/moving-mesh/schemes.js';
import { schemes } from '../numerics/schemes/index.js';
import { bodyWalls } from '../physics/bodies/body-walls.js';
import { boundaryTypes } from '../physics/boundaries/index.js';
import { equations } from '../physics/equations/index.js';
import { exactSolutions } from '../post/exact/index.js';
import { measureSchema } from '../post/measure/settings.js';
import { caseSchema } from './problem.js';
import { gridSchema } from './read-grid.js';
import { outputSchema, timeSchema } from './read-timing.js';
import { isOpen, type Entries } from './resolve.js';

type Json = z.core.JSONSchema.BaseSchema;

const refer = (name: string): Json => ({ $ref: `#/definitions/${name}` });
const mappingOf = (values: Json): Json => ({ type: 'object', additionalProperties: values });
const oneOrMany = (item: Json): Json => ({ anyOf: [item, { type: 'array', items: item }] });

/** What `number` and `listOf` take beyond the schemas that they wrap. */
function widen({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodType; jsonSchema: Json }): void {
  if (!(zodSchema instanceof z.ZodMiniPipe) || !jsonSchema.type) return;
  const { type, items } = jsonSchema;
  if (type === 'array') {
    for (const key of ['type', 'items'] as const) Reflect.deleteProperty(jsonSchema, key);
    jsonSchema.anyOf = oneOrMany(items as Json).anyOf;
  } else if (type === 'object') {
    // Its first option may stand for the mapping.
    Object.assign(jsonSchema, { type: [type, 'number', 'string'] });
  } else if (type === 'number' || type === 'integer') {
    Object.assign(jsonSchema, { type: [type, 'string'] });
  }
}

function convert(schema: z.core.$ZodType): Json {
  const json = z.toJSONSchema(schema, { target: 'draft-7', io: 'input', unrepresentable: 'any', override: widen });
  delete json.$schema;
  return json;
}

/** Key by key, because zod leaves out the default of a value that it transforms, and takes `unknown` for required. */
function mapping(shape: z.core.$ZodShape, special: Readonly<Record<string, Json>> = {}): Json {
  const properties: Record<string, Json> = { ...special };
  const required: string[] = [];
  for (const [key, schema] of Object.entries(shape)) {
    const { success, data } = z.safeParse(schema, undefined);
    const json = special[key] ?? convert(schema);
    properties[key] = data === undefined ? json : { ...(json.$ref ? { allOf: [json] } : json), default: data };
    if (!success) required.push(key);
  }
  return { type: 'object', properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

interface Catalogue {
  readonly nameKey?: string;
  /** Options that every entry takes. */
  readonly shared?: z.core.$ZodShape;
  /** What the options are that an entry reads by itself. */
  readonly open?: Json;
  /** More keys that every entry takes, with their schemas. */
  readonly special?: Readonly<Record<string, Json>>;
}

/** A bare name, or a mapping with a name and that entry's options. */
function named(entries: Entries, { nameKey = 'name', shared, open, special }: Catalogue = {}): Json {
  const forms = entries.map(({ name, summary, options }): Json => {
    const parts = Object.entries(options ?? {}).flatMap(([key, schema]) =>
      open && isOpen(schema) ? [[key, open]] : [],
    );
    const form = mapping(
      { ...options, ...shared },
      { [nameKey]: { const: name }, ...special, ...Object.fromEntries(parts) },
    );
    return {
      title: name,
      description: summary,
      ...form,
      required: [nameKey, ...(form.required ?? [])],
      additionalProperties: !options,
    };
  });
  return { anyOf: [{ enum: entries.map(({ name }) => name) }, ...forms] };
}

/** For editors. It knows keys, types and bounds; only reading the case finds what depends on the equation or grid. */
export function caseJsonSchema(): Json {
  const sides: Json = {
    anyOf: [refer('boundary'), { type: 'array', items: refer('boundary'), minItems: 2, maxItems: 2 }],
  };
  const scheme = named(schemes, { open: refer('scheme') });
  // Composites take any count, as in lwlf7.
  scheme.anyOf?.push({ type: 'string', pattern: '^[a-z]{4}\\d+$' });
  const top = mapping(caseSchema.shape, {
    $schema: { type: 'string' },
    equation: refer('equation'),
    grid: {
      ...mapping(gridSchema.shape),
      required: [],
      anyOf: [
        { required: ['cells'] },
        { required: ['extent'] },
        { required: ['map'], properties: { map: { required: ['file'] } } },
      ],
    },
    initial: mappingOf(convert(expressionOrFile)),
    boundaries: { anyOf: [sides, mapping({}, Object.fromEntries(AXIS_NAMES.map((name) => [name, sides])))] },
    freestream: { ...mappingOf(convert(number())), required: ['mach'] },
    bodies: oneOrMany(refer('body')),
    scheme: { anyOf: [refer('scheme'), refer('movingScheme')] },
    dissipation: oneOrMany(refer('dissipation')),
    time: mapping(timeSchema.shape),
    output: mapping(outputSchema.shape),
    measure: mapping(measureSchema.shape),
    exact: { anyOf: [refer('exact'), { ...mappingOf(convert(expression)), not: { required: ['name'] } }] },
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Bowshock case',
    ...top,
    required: ['equation', 'grid', 'time'],
    anyOf: [{ required: ['initial'] }, { required: ['freestream'] }],
    definitions: {
      equation: named(equations, { shared: { source: z.optional(z.record(z.string(), expression)) } }),
      scheme,
      movingScheme: named(movingSchemes),
      dissipation: named(dissipations),
      boundary: named(boundaryTypes, { nameKey: 'type' }),
      body: named(shapes, { nameKey: 'shape', shared: placement.shape, special: { wall: refer('wall') } }),
      wall: named(bodyWalls, { nameKey: 'type' }),
      exact: named(exactSolutions),
    },
  };
}
