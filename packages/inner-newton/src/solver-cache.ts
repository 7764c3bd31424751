import { same, type InnerContext } from '@alm/core';
import { symmetricSolver, type SymmetricPattern, type SymmetricSolver } from '@alm/linalg';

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
export function cachedSolver(mostTriplets: number): SolverFactory {
  let kept: { pattern: SymmetricPattern; solver: SymmetricSolver } | undefined;
  return (pattern) => {
    if (pattern.rows.length > mostTriplets) return freshSolver(pattern);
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

/**
 * A problem that comes back for a second warm solve gets a cache of its own, which lives as long as it does. Until then it
 * uses the `shared` one, since many a problem is made anew for each solve.
 */
export function solverFactory({ warm, kept }: InnerContext, shared: SolverFactory): SolverFactory {
  if (!warm) return freshSolver;
  const own = kept?.get(cachedSolver) as SolverFactory | undefined;
  if (!own) kept?.set(cachedSolver, cachedSolver(Infinity));
  return own ?? shared;
}
