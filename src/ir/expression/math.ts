/** The functions of scalars that users' equations and schemes may call. */
export { abs, clamp, max, min, minmod, select, sign } from './functions.js';
export { atan2, cos, exp, hypot, log, pow, sin, sqrt, tanh } from './functions.js';
export { scalar } from './scalar.js';
