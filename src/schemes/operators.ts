/** The operators on fields that users' schemes may call. */
export { pointwise, total } from '../operators/field.js';
export { delta, lower, meanOver, mu, shift, upper } from '../operators/stencil.js';
