import { factorial, type Formulas } from './arithmetic.js';
import { piecesOf } from './constants.js';

/**
 * An angle of any size x > 0 as whole quarter turns and a rest, after Payne and Hanek. Each product of a half of x with
 * a piece of 1 / (2 pi) is exact, and so is its fraction of a turn. The sum keeps what it rounds away.
 */
function reduceLarge<V>(f: Formulas<V>, x: V): { quarters: V; rest: V } {
  const { add, subtract, multiply, floor, headDigits, bias, fraction } = f;
  const fractionOf = (turns: V): V => subtract(turns, floor(turns));
  // The last pieces would underflow.
  const scale = 3 * fraction;
  const pieces = piecesOf('1 / (2 pi)', headDigits, Math.ceil((bias + 2 * fraction) / headDigits) + 1, scale);
  const small = multiply(x, 2 ** -scale);
  const head = f.head(small);
  const halves = [head, subtract(small, head)];
  const [first, ...terms] = pieces.flatMap((piece) => halves.map((half) => fractionOf(multiply(half, piece))));
  let [turns, lost]: [V, V | number] = [first, 0];
  for (const term of terms) {
    const sum = add(turns, term);
    lost = add(lost, subtract(f.min(turns, term), subtract(sum, f.max(turns, term))));
    turns = fractionOf(sum);
  }
  const quarters = f.nearest(multiply(turns, 4));
  return { quarters, rest: multiply(add(subtract(turns, multiply(quarters, 0.25)), lost), 2 * Math.PI) };
}

/** sin(rest + quarters pi / 2), for |rest| up to pi / 4. */
function sineAt<V>(f: Formulas<V>, quarters: V, rest: V): V {
  const { add, subtract, multiply, select, less, floor } = f;
  const z = multiply(rest, rest);
  const tail = (first: number): V =>
    multiply(
      z,
      f.series(z, 0.62, 1, (k) => (-1) ** (k + 1) / factorial(2 * k + first)),
    );
  const halves = multiply(quarters, 0.5);
  const value = select(less(floor(halves), halves), add(tail(2), 1), add(rest, multiply(rest, tail(3))));
  const turns = multiply(quarters, 0.25);
  return select(less(subtract(turns, floor(turns)), 0.5), value, f.negate(value));
}

/** sin(|x| + ahead pi / 2). Ordinary angles lose their quarter turns piece by piece, after Cody and Waite. */
function sineOfSize<V>(f: Formulas<V>, x: V, ahead: number): V {
  const { add, subtract, multiply, headDigits } = f;
  const size = f.abs(x);
  const quarters = f.nearest(multiply(size, 2 / Math.PI));
  const rest = piecesOf('pi / 2', headDigits, 4).reduce((sum, piece) => subtract(sum, multiply(quarters, piece)), size);
  return f.rarely(f.less(2 ** headDigits, size), sineAt(f, add(quarters, ahead), rest), () => {
    const large = reduceLarge(f, size);
    return sineAt(f, add(large.quarters, ahead), large.rest);
  });
}

export function sin<V>(f: Formulas<V>, x: V): V {
  return f.multiply(sineOfSize(f, x, 0), f.withSign(1, x));
}

export function cos<V>(f: Formulas<V>, x: V): V {
  return sineOfSize(f, x, 1);
}

/** The angle in the first octant, mirrored. Above a slope t of 1/2, atan t = pi / 4 + atan((t - 1) / (t + 1)). */
export function atan2<V>(f: Formulas<V>, y: V, x: V): V {
  const { add, subtract, multiply, divide, select, less, equal } = f;
  const [rise, run] = [f.abs(y), f.abs(x)];
  const isSteep = less(run, rise);
  const slope = divide(select(isSteep, run, rise), select(isSteep, rise, run));
  const t = select(equal(rise, run), select(equal(rise, 0), 0, 1), slope);
  const isFar = less(0.5, t);
  const u = select(isFar, divide(subtract(t, 1), add(t, 1)), t);
  const z = multiply(u, u);
  const tail = f.series(z, 0.25, 4, (k) => (-1) ** (k + 1) / (2 * k + 3));
  const octant = add(select(isFar, Math.PI / 4, 0), add(u, multiply(multiply(u, z), tail)));
  const quadrant = select(isSteep, subtract(Math.PI / 2, octant), octant);
  return f.withSign(select(less(f.withSign(1, x), 0), subtract(Math.PI, quadrant), quadrant), y);
}
