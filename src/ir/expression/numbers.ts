import * as z from 'zod/mini';
import { parseExpression } from './parse.js';
import { constantOf } from './scalar.js';

/** Lets `5/3`, `2*pi` and quoted numbers stand where a number is wanted. */
function foldConstant(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return constantOf(parseExpression(value, {}, []));
  } catch {
    return value;
  }
}

export function number(bounds: z.ZodMiniNumber = z.number()): z.ZodMiniType<number> {
  return z.pipe(z.transform(foldConstant), bounds);
}

export const positive = number(z.number().check(z.positive()));

export const nonNegative = number(z.number().check(z.nonnegative()));
