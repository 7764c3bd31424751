// A value y and a multiplier μ are complementary in a cone exactly if y = Π(y + c·μ), for any c > 0. So all that is needed
// of a cone is its projection Π and the derivative D of that.
import { addScaled, dot, largest, seededRandom, type Cone } from '@alm/core';
import type { PrimalDual } from './contracts.js';
import { NoDerivative } from './no-derivative.js';
import type { ConeRows, Program } from './program.js';
import { GUESS, LIMITS, SYSTEM } from './settings.js';
import type { Scale } from './units.js';

/** A cone that is active, with the point z = y + c·μ at which D is taken. */
export interface ConeState extends ConeRows {
  readonly c: number;
  readonly z: Float64Array;
}

export const partOf = (v: Float64Array, { cone, start }: ConeRows): Float64Array =>
  v.subarray(start, start + cone.dimension);

/** The c that makes y and c·μ comparable. */
export function ratioOf(rows: ConeRows, point: PrimalDual, { units, value, multiplier }: Scale): number {
  const unit = units[rows.start];
  const [y, mu] = [largest(partOf(point.values, rows)), largest(partOf(point.multipliers, rows))];
  const substantial = y > GUESS.substantial * value * unit && mu * unit > GUESS.substantial * multiplier;
  return substantial ? y / mu : (unit * unit * value) / multiplier;
}

export function stateOf(rows: ConeRows, c: number, { values, multipliers }: PrimalDual): ConeState {
  const z = partOf(values, rows).slice();
  addScaled(z, c, partOf(multipliers, rows));
  return { ...rows, c, z };
}

export function projected({ cone, z }: Pick<ConeState, 'cone' | 'z'>): Float64Array {
  const out = new Float64Array(z.length);
  cone.project(z, out);
  return out;
}

/** Whether D is the identity, as it is inside the cone. */
export function isIdle(state: ConeState): boolean {
  if (!state.cone.derivative) return projected(state).every((value, i) => value === state.z[i]);
  const v = signs(state.z.length, 1);
  return productOf(state, v).every((value, i) => Math.abs(value - v[i]) <= 4 * Number.EPSILON);
}

/**
 * If Π has a kink within `margin` of z, the states on its two sides: where the constraint holds whatever is in doubt,
 * and where it lets that go. They lie along a direction inside the polar cone, which is a sum of projections onto that.
 */
export function sidesOf(state: ConeState, margin: number): { held: ConeState; released: ConeState } | undefined {
  const { cone, z } = state;
  const inward = new Float64Array(z.length);
  for (const seed of [1, 2, 3]) {
    const draw = signs(z.length, seed);
    for (const v of [draw, draw.map((value) => -value)]) {
      addScaled(inward, 1, v);
      addScaled(inward, -1, projected({ cone, z: v }));
    }
  }
  const step = Math.max(margin, Math.sqrt(Number.MIN_VALUE)) / (largest(inward) || 1);
  const [held, released] = [step, -step].map((t) => ({ ...state, z: z.map((value, i) => value + t * inward[i]) }));
  const jumps = cone.derivative
    ? jumpAlong(held, released, signs(z.length, 4)) > SYSTEM.jump
    : isIdle(held) !== isIdle(released);
  return jumps ? { held, released } : undefined;
}

/** The largest entry of the difference of two states' D·v. */
export function jumpAlong(a: ConeState, b: ConeState, v: Float64Array): number {
  if (!a.cone.derivative) return largest(v);
  const difference = productOf(a, v);
  addScaled(difference, -1, productOf(b, v));
  return largest(difference);
}

/**
 * Gives the entries of −c·D as a symmetric matrix. A term w·vvᵀ of low rank takes a further row, with the sign of w on its
 * diagonal, so a long second-order cone stays sparse. `extend` makes such a row, and returns its place in this matrix.
 */
export function writeDerivative(
  program: Program,
  { cone, start, c, z }: ConeState,
  add: (i: number, j: number, entry: number) => void,
  extend: (sign: number) => number,
): void {
  const { derivative, dimension } = cone;
  if (!derivative) {
    throw new NoDerivative(`The cone of ${program.describe(start)} does not give the derivative of its projection.`);
  }
  if (derivative.form !== 'operator') {
    const { diagonal, terms } = structured(cone, z);
    diagonal.forEach((entry, i) => add(i, i, -c * entry));
    for (const { weight, vector } of terms) {
      const row = extend(Math.sign(weight));
      add(row, row, c * Math.sign(weight));
      vector.forEach((entry, i) => add(row, i, c * Math.sqrt(Math.abs(weight)) * entry));
    }
    return;
  }
  if (dimension > LIMITS.denseCone) {
    throw new NoDerivative(`The cone of ${program.describe(start)} has more than ${LIMITS.denseCone} entries.`);
  }
  const product = derivative.at(z);
  const [unit, column] = [new Float64Array(dimension), new Float64Array(dimension)];
  for (let j = 0; j < dimension; j++) {
    program.check();
    unit.fill(0)[j] = 1;
    product(unit, column);
    for (let i = j; i < dimension; i++) add(i, j, -c * column[i]);
  }
}

function structured(
  { derivative }: Cone,
  z: Float64Array,
): { diagonal: Float64Array; terms: { weight: number; vector: Float64Array }[] } {
  const diagonal = new Float64Array(z.length);
  if (derivative?.form === 'diagonal') derivative.evaluate(z, diagonal);
  if (derivative?.form !== 'low-rank') return { diagonal, terms: [] };
  const [vectors, weights] = [new Float64Array(derivative.rank * z.length), new Float64Array(derivative.rank)];
  derivative.evaluate(z, diagonal, vectors, weights);
  const terms = Array.from(weights, (weight, k) => ({
    weight,
    vector: vectors.subarray(k * z.length, (k + 1) * z.length),
  }));
  return { diagonal, terms: terms.filter(({ weight }) => weight !== 0) };
}

function productOf({ cone, z }: ConeState, v: Float64Array): Float64Array {
  const out = new Float64Array(v.length);
  if (cone.derivative?.form === 'operator') cone.derivative.at(z)(v, out);
  else {
    const { diagonal, terms } = structured(cone, z);
    diagonal.forEach((entry, i) => (out[i] = entry * v[i]));
    for (const { weight, vector } of terms) addScaled(out, weight * dot(vector, v), vector);
  }
  return out;
}

/** Random numbers of either sign, between ½ and 1 in size. */
export function signs(length: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => {
    const draw = random();
    return draw < 0.5 ? draw - 1 : draw;
  });
}
