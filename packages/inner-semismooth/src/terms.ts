import type { Term } from '@alm/core';
import { MatrixTerm } from './matrix-term.js';
import type { Program } from './program.js';

/**
 * The projection Π on the polar of one term's cone, and its derivative D at the point last projected. `project` takes
 * vectors over all rows of G, and the other methods vectors over the varying rows. Each writes only its own entries.
 */
export interface PolarProjection {
  project(z: Float64Array, out: Float64Array): void;
  /** Makes ready for products with D, and writes about its diagonal. */
  linearise(diagonal: Float64Array): void;
  /** v ← Dv. With `whole`, a vector over all rows of which v is a part, it writes that part of D·whole. */
  apply(v: Float64Array, whole?: Float64Array): void;
  /** Moves the point last projected to where its projection is this multiple of what it was. */
  rescale?(factor: number): void;
}

export function polarProjections(terms: readonly Term[], { varying }: Program): PolarProjection[] {
  let next = 0;
  return terms.map((term) => {
    const first = next;
    while (next < varying.length && varying[next] < term.end) next++;
    const own = varying.subarray(first, next);
    return term.cone.interval ? scalarTerm(term, term.cone.interval, own, first) : new MatrixTerm(term, own, first);
  });
}

function scalarTerm(
  { start, end }: Term,
  [low, high]: readonly [number, number],
  varying: Int32Array,
  first: number,
): PolarProjection {
  const active = new Uint8Array(varying.length);
  return {
    project(z, out) {
      for (let i = start; i < end; i++) out[i] = z[i] - Math.min(Math.max(z[i], low), high);
      for (let k = 0; k < active.length; k++) active[k] = +(z[varying[k]] <= low || z[varying[k]] >= high);
    },
    linearise: (diagonal) => diagonal.set(active, first),
    apply(v) {
      for (let k = 0; k < active.length; k++) v[first + k] *= active[k];
    },
  };
}
