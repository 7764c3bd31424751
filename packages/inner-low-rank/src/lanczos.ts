import { checkpoint, seededRandom } from '@alm/core';
import type { Merit } from './merit.js';
import { settings } from './settings.js';
import { Tridiagonal } from './tridiagonal.js';

/** An approximate eigenvalue of S with its vector. */
export interface RitzPair {
  readonly value: number;
  readonly vector: Float64Array;
}

/** Lanczos's method for the least eigenvalues of S. It keeps no basis, and runs again to form vectors. */
export class Lanczos {
  private readonly vectors: number[];
  private matrix = new Tridiagonal();
  private seed = 0;

  constructor(private readonly merit: Merit) {
    this.vectors = [0, 1, 2].map(() => merit.arena.vector(merit.height));
  }

  /** An estimate of the least eigenvalue, from above. It goes on until that has settled to a share of itself or of `scale`. */
  *least(scale: number): Generator<void, number, void> {
    const { firstSteps, reach, perRow, growth, mostSteps, settled } = settings.lanczos;
    // The eigenvalues at 0 that belong to R are found early, and the estimate then rests there for a long time.
    const needed = Math.min(reach / Math.sqrt(settled * scale), perRow * this.merit.order, mostSteps);
    const matrix = (this.matrix = new Tridiagonal());
    const advance = this.begin(++this.seed);
    let least = Infinity;
    for (let steps = firstSteps; ; steps = Math.min(growth * steps, steps < needed ? needed : mostSteps)) {
      let open = true;
      for (let paused = this.merit.work; open && matrix.diagonal.length < steps;) {
        open = advance(matrix);
        if (this.merit.work - paused < settings.cost.betweenYields) continue;
        paused = this.merit.work;
        yield;
      }
      const before = least;
      least = matrix.eigenvalue(0);
      const rests = !(before - least > settled * Math.max(-least, scale));
      if (!open || steps >= mostSteps || (rests && (steps >= needed || least < -scale))) return least;
    }
  }

  /** Up to `most` pairs of the last run whose values lie below `limit`. */
  below(limit: number, most: number): RitzPair[] {
    const { matrix, merit } = this;
    const values: number[] = [];
    for (let index = 0, count = matrix.countBelow(limit); index < count && values.length < most; index++) {
      const value = matrix.eigenvalue(index);
      // Without orthogonalisation, an eigenvalue that has converged comes again.
      if (!(value - values[values.length - 1] < settings.lanczos.repeated * Math.abs(value))) values.push(value);
    }
    const weights = values.map((value) => matrix.eigenvector(value));
    const pairs = values.map((value) => ({ value, vector: new Float64Array(merit.order) }));
    const advance = this.begin(this.seed);
    const again = new Tridiagonal();
    for (let k = 0; k < matrix.diagonal.length; k++) {
      const basis = merit.arena.view(this.vectors[1], merit.order);
      pairs.forEach(({ vector }, p) => {
        for (let i = 0, weight = weights[p][k]; i < basis.length; i++) vector[i] += weight * basis[i];
      });
      advance(again);
    }
    return pairs;
  }

  /** Starts from a random vector. Each call of the result adds a row, and tells whether there can be another. */
  private begin(seed: number): (matrix: Tridiagonal) => boolean {
    const { merit, vectors } = this;
    const { order, arena } = merit;
    const { clear, dot, scale, addScaled } = arena.kernels;
    const random = seededRandom(seed);
    arena.view(vectors[1], order).forEach((_, i, start) => (start[i] = random() - 0.5));
    scale(order, dot(order, vectors[1], vectors[1]) ** -0.5, vectors[1], vectors[1]);
    clear(order, vectors[0]);
    return ({ diagonal, beside }) => {
      checkpoint();
      const [previous, current, next] = vectors;
      merit.slackTimes(current, 1, next);
      addScaled(order, -beside[diagonal.length], previous, next);
      const alpha = dot(order, current, next);
      addScaled(order, -alpha, current, next);
      const beta = Math.sqrt(dot(order, next, next));
      scale(order, 1 / beta, next, next);
      vectors.splice(0, 3, current, next, previous);
      const size = Math.abs(alpha) + beside[diagonal.length];
      diagonal.push(alpha);
      beside.push(beta);
      return beta > settings.lanczos.exhausted * size;
    };
  }
}
