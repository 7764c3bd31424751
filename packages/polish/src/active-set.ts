// The equations that hold a solution in place.
import { dot, zeros, type Box, type Term, type Unpolished } from '@alm/core';
import { SETTINGS } from './settings.js';

/** Equation k says that Σ weights[i]·Gᵢ over the rows with equationOf[i] = k equals targets[k]. */
export interface Equations {
  /** −1 for a row that takes no part. */
  readonly equationOf: Int32Array;
  readonly weights: Float64Array;
  readonly targets: number[];
}

/** A guess of the bounds and the scalar rows that are active. */
export class ActiveSet {
  /** For each variable: −1 if its lower bound holds it, 1 if its upper one does, and otherwise 0. */
  readonly sides: Int8Array;
  /** For each scalar row: 1 if it is active. */
  readonly active: Uint8Array;
  /** The sign of an inequality's multiplier, and 0 for every other row. */
  readonly signs: Int8Array;

  /** A bound or a row is active if its room is at most `share` of its force. */
  constructor(
    private readonly solution: Unpolished,
    share: number,
  ) {
    const { form, terms, x, y, mu, slope } = solution;
    const { lower, upper } = form.set.box as Box;
    this.sides = new Int8Array(x.length);
    for (let j = 0; j < x.length; j++) {
      if (lower[j] === upper[j] || x[j] - lower[j] <= Math.min(upper[j] - x[j], share * slope[j])) this.sides[j] = -1;
      else if (upper[j] - x[j] <= Math.min(x[j] - lower[j], -share * slope[j])) this.sides[j] = 1;
    }
    this.active = new Uint8Array(y.length);
    this.signs = new Int8Array(y.length);
    for (const { cone, start, end } of terms) {
      if (!cone.interval) continue;
      const sign = cone.interval[0] === cone.interval[1] ? 0 : cone.interval[1] === 0 ? 1 : -1;
      for (let i = start; i < end; i++) {
        this.signs[i] = sign;
        const force = (sign * mu[i]) / (cone.weights?.[i - start] ?? 1);
        this.active[i] = +(-sign * y[i] <= share * force);
      }
    }
  }

  /** How many bounds and rows it holds. */
  get size(): number {
    return this.sides.reduce((sum, side) => sum + Math.abs(side), 0) + this.active.reduce((sum, one) => sum + one, 0);
  }

  equations(): Equations {
    const { active } = this;
    const equationOf = new Int32Array(active.length).fill(-1);
    const equations = { equationOf, weights: zeros(active.length).fill(1), targets: [] as number[] };
    for (let i = 0; i < active.length; i++) if (active[i]) equationOf[i] = equations.targets.push(0) - 1;
    for (const term of this.solution.terms) if (!term.cone.interval) holdCone(this.solution, term, equations);
    return equations;
  }
}

/** At the apex of a cone every row is 0. Elsewhere on its boundary, G may move only along the tangent plane. */
function holdCone(solution: Unpolished, { cone, start, end }: Term, { equationOf, weights, targets }: Equations): void {
  const y = solution.y.subarray(start, end);
  const mu = solution.mu.subarray(start, end);
  const [room, force] = [Math.sqrt(dot(y, y)), Math.sqrt(dot(mu, mu))];
  if (force <= SETTINGS.vanishing * room) return;
  if (room <= SETTINGS.vanishing * force) {
    for (let i = start; i < end; i++) equationOf[i] = targets.push(0) - 1;
    return;
  }
  const outside = y.map((value, i) => value + (SETTINGS.push * room * mu[i]) / force);
  const normal = weights.subarray(start, end);
  cone.project(outside, normal);
  for (let i = 0; i < normal.length; i++) normal[i] = outside[i] - normal[i];
  const length = Math.sqrt(dot(normal, normal));
  if (!(length > 0)) return;
  for (let i = 0; i < normal.length; i++) normal[i] /= length;
  equationOf.fill(targets.push(dot(normal, y)) - 1, start, end);
}
