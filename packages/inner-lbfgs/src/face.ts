import type { StandardForm } from '@alm/core';
import type { Point } from './method.js';

/** The variables that a step may move, and the metric on them. */
export interface Face {
  /** 1 for a free variable, and 0 for one that is held at its bound. */
  readonly free: Float64Array;
  /** Holds each variable that the gradient presses against its bound. */
  choose(point: Point): void;
  /** Also holds the variables that `d` would push through the bound on which they stand. Returns whether any. */
  hold(x: Float64Array, d: Float64Array): boolean;
  /** Writes M⁻¹g on the free variables, and 0 on the others. */
  precondition(g: Float64Array, out: Float64Array): void;
}

/** Faces of Q if it is a box. On any other set every variable is free and the metric is that of the projection. */
export function createFace({ size, set: { box }, metric }: StandardForm): Face {
  const free = new Float64Array(size).fill(1);
  return {
    free,
    choose({ x, gradient }) {
      if (!box) return;
      for (let j = 0; j < size; j++) {
        const pressed = (x[j] <= box.lower[j] && gradient[j] >= 0) || (x[j] >= box.upper[j] && gradient[j] <= 0);
        free[j] = pressed ? 0 : 1;
      }
    },
    hold(x, d) {
      let any = false;
      for (let j = 0; box && j < size; j++) {
        if (!d[j] || x[j] !== (d[j] < 0 ? box.lower[j] : box.upper[j])) continue;
        free[j] = 0;
        any = true;
      }
      return any;
    },
    precondition(g, out) {
      if (metric && box) metric.riesz(g, out);
      else out.set(g);
      for (let j = 0; j < size; j++) if (!free[j]) out[j] = 0;
    },
  };
}
