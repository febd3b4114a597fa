/// <reference types="vite/client" />

/** The build writes this file, so types cannot be taken from it. */
declare module 'bowshock/case.schema.json' {
  interface Json extends Partial<Record<'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum', number>> {
    readonly title?: string;
    readonly description?: string;
    readonly type?: string | readonly string[];
    readonly default?: unknown;
    readonly examples?: readonly unknown[];
    readonly enum?: readonly unknown[];
    readonly anyOf?: readonly Json[];
    readonly properties?: Readonly<Record<string, Json>>;
  }
  const schema: { readonly definitions: Readonly<Record<string, Json>> };
  export default schema;
}

declare module 'bowshock/package.json' {
  export const version: string;
}
