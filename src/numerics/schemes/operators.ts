/** The operators on fields that users' schemes may call. */
export { pointwise, total } from '../../ir/fields/field.js';
export { delta, lower, meanOver, mu, shift, upper } from '../../ir/fields/stencil.js';
