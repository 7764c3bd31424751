import { same } from '@alm/core';
import { symmetricSolver, type SymmetricPattern, type SymmetricSolver } from '@alm/linalg';
import { settings } from './settings.js';

/** A sparse solver, to be released after use. */
export interface SolverHandle {
  readonly solver: SymmetricSolver;
  release(): void;
}

/** Provides a solver for a pattern. */
export type SolverFactory = (pattern: SymmetricPattern) => SolverHandle;

/** Analyses each pattern afresh. */
export const freshSolver: SolverFactory = (pattern) => {
  const solver = symmetricSolver(pattern);
  return { solver, release: () => solver.dispose() };
};

/** Keeps the last ordering and symbolic analysis for the next warm start, which is likely to have the same pattern. */
export function cachedSolver(): SolverFactory {
  let kept: { pattern: SymmetricPattern; solver: SymmetricSolver } | undefined;
  return (pattern) => {
    if (pattern.rows.length > settings.linearSystem.keptTriplets) return freshSolver(pattern);
    const old = kept;
    const fits = old && (['rows', 'columns', 'signs'] as const).every((key) => same(old.pattern[key], pattern[key]));
    if (fits) kept = undefined;
    const solver = fits ? old.solver : symmetricSolver(pattern);
    return {
      solver,
      release() {
        kept?.solver.dispose();
        kept = { pattern, solver };
      },
    };
  };
}
