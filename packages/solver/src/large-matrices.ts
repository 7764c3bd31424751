import type { Choice, InnerSolver, Registry } from '@alm/core';

/** Below this order an interior method is done before `low-rank` would have read the problem. */
const LEAST_ORDER = 80;

/**
 * The default inner solvers, with `low-rank` on both sides: before them where it expects to be faster, and after them for
 * a matrix that is too large for them.
 */
export function withLowRank(
  usual: readonly Choice<InnerSolver>[],
  registry: Registry,
  first: boolean,
): Choice<InnerSolver>[] {
  if (!registry.names('inner').includes('low-rank')) return [...usual];
  return [...(first ? [onDemand(registry, 'low-rank:accept=cheaper')] : []), ...usual, onDemand(registry, 'low-rank')];
}

/** It is made, and under Node loaded, only when a large matrix comes. */
function onDemand(registry: Registry, choice: string): InnerSolver {
  let made: InnerSolver | undefined;
  const solver = (): InnerSolver => (made ??= registry.create('inner', choice));
  return {
    name: 'low-rank',
    factored: (order) => order >= LEAST_ORDER,
    refuses: (lagrangian) => solver().refuses?.(lagrangian),
    open: (lagrangian, context) => solver().open(lagrangian, context),
  };
}
