/** The functions of scalars that users' equations and schemes may call. */
export {
  abs,
  atan2,
  clamp,
  cos,
  exp,
  hypot,
  log,
  max,
  min,
  minmod,
  pow,
  select,
  sign,
  sin,
  sqrt,
  tanh,
} from './functions.js';
export { scalar } from './scalar.js';
