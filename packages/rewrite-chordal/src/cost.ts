import { settings } from './settings.js';

/**
 * The work of one interior step on a matrix of this order. Of the unknowns that it couples, some can be `eliminated` with
 * it, and the others are `passed` on to later matrices.
 */
export function stepCost(order: number, eliminated: number, passed: number): number {
  const { matrix, cube, square, pair } = settings.cost;
  const unknowns = eliminated + passed;
  const own = order > 1 ? matrix + (cube * order + square) * order * order : square;
  return own + pair * unknowns * unknowns + (unknowns ** 3 - passed ** 3) / 3;
}

/** The problem's own unknowns along an order of elimination. Each is carried from its first entry to its last. */
export class Spans {
  private readonly first: Int32Array;
  private readonly last: Int32Array;

  constructor(
    private readonly positions: number,
    unknowns: number,
  ) {
    this.first = new Int32Array(unknowns).fill(positions);
    this.last = new Int32Array(unknowns).fill(-1);
  }

  add(unknown: number, position: number): void {
    if (position < this.first[unknown]) this.first[unknown] = position;
    if (position > this.last[unknown]) this.last[unknown] = position;
  }

  /** How many end at each position, and how many go on beyond it. */
  count(): { ending: Float64Array; passing: Float64Array } {
    const { positions, first, last } = this;
    const ending = new Float64Array(positions);
    const passing = new Float64Array(positions);
    for (let k = 0; k < last.length; k++) {
      if (last[k] < 0) continue;
      passing[first[k]]++;
      ending[last[k]]++;
    }
    for (let at = 0, open = 0; at < positions; at++) passing[at] = open += passing[at] - ending[at];
    return { ending, passing };
  }
}
