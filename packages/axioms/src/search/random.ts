import type { Vector } from '../vectors.js';

/** Numbers in (0, 1). */
export type Random = () => number;

/** Entries between −1 and 1. */
export const uniform = (random: Random, length: number): Vector => new Float64Array(length).map(() => 2 * random() - 1);

/** Where formulas change branch. */
const ROUND = [0.5, 1, 1, 2, 3, 10];

/** A positive number within `decades` powers of ten of 1. It is often near 1, and often round. */
export function magnitude(random: Random, decades: number): number {
  const kind = random();
  if (kind < 0.25) return ROUND[Math.floor(random() * ROUND.length)];
  return 10 ** ((2 * random() - 1) * (kind < 0.6 ? Math.min(decades, 0.7) : decades));
}

/** A vector whose entries are often 0, since axioms mostly fail at the edges of a cone. */
export function vector(random: Random, length: number, decades: number): Vector {
  const out = new Float64Array(length);
  if (random() < 0.1) return out;
  const [scale, sparse] = [magnitude(random, decades), random() < 0.5];
  const round = ROUND.includes(scale);
  return out.map(() => {
    if (sparse && random() < 0.5) return 0;
    return (random() < 0.5 ? -scale : scale) * (round ? 1 + Math.floor(2 * random()) : 0.1 + random());
  });
}

/** The share of the choices that leave a scale as it is, so that the other arguments are often the only extreme ones. */
const UNSCALED = 0.35;

/** For a `choice` in [0, 1): 1 if it is low, and otherwise any power of ten within `decades` of 1. */
export function powerOfTen(choice: number, decades: number): number {
  const k = Math.floor((Math.max(choice - UNSCALED, 0) / (1 - UNSCALED)) * (2 * decades + 1));
  return Number(`1e${k & 1 ? (k + 1) / 2 : -k / 2}`);
}

/** Pointwise tests take y, λ and c within this many powers of ten of 1, which covers what a solve can reach. */
export const WIDE = { y: 12, lambda: 12, c: 15 };

/** Some tests also take c within as many powers of ten of this, towards the scales at which limits are read. */
export const LARGE_PENALTY = 1e24;
