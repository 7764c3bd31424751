import type { Candidate } from './candidate.js';
import { Iterate } from './iterate.js';

/** A candidate with its problem evaluated there again. */
export function iterateAt({ formulation, x, mu }: Candidate): Iterate {
  const point = new Iterate(formulation);
  point.mu.set(mu);
  point.update(x);
  return point;
}
