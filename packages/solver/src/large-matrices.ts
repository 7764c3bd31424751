// The default parts for large matrix inequalities. Each is made, and under Node loaded, only when such a matrix comes.
import type { Block, Choice, InnerSolver, Registry, Rewrite } from '@alm/core';

/** Below this order an interior method is done before `low-rank` would have read the problem. */
const LOW_RANK_ORDER = 80;
/**
 * `chordal` splits no smaller matrix, and `semismooth` beats an interior method on no fewer variables. These repeat
 * their own settings, which could not be read without loading them. A test keeps the two in step.
 */
export const CHORDAL_ORDER = 40;
export const SEMISMOOTH_SIZE = 1150;

/**
 * The default inner solvers. `low-rank` stands on both sides of them: `first` where it expects to be faster, and last for
 * a matrix that is too large for them.
 */
export function innerOnDemand(usual: readonly string[], registry: Registry, first: boolean): Choice<InnerSolver>[] {
  const others = usual.map((choice) => (choice.startsWith('semismooth') ? semismooth(registry, choice) : choice));
  if (!registry.names('inner').includes('low-rank')) return others;
  return [...(first ? [lowRank(registry, 'low-rank:accept=cheaper')] : []), ...others, lowRank(registry, 'low-rank')];
}

export function rewriteOnDemand(name: string, registry: Registry): Choice<Rewrite> {
  if (name !== 'chordal') return name;
  const isLarge = (block: Block): boolean => 'cone' in block && block.shape[0] >= CHORDAL_ORDER && isMatrix(block);
  const isMatrix = ({ shape, cone }: Extract<Block, { cone: unknown }>): boolean =>
    shape.length === 2 || (typeof cone === 'object' && cone.pattern !== undefined);
  return {
    name,
    sparse: true,
    apply: (problem, context) =>
      problem.blocks.some(isLarge) ? registry.create('rewrites', name).apply(problem, context) : undefined,
  };
}

function lowRank(registry: Registry, choice: string): InnerSolver {
  return { ...standIn(registry, choice), factored: (order) => order >= LOW_RANK_ORDER };
}

function semismooth(registry: Registry, choice: string): InnerSolver {
  const solver = standIn(registry, choice);
  return {
    ...solver,
    specialised: true,
    refuses: (lagrangian) =>
      lagrangian.problem.size >= SEMISMOOTH_SIZE && lagrangian.terms.some(({ cone }) => cone.order)
        ? solver.refuses?.(lagrangian)
        : 'is chosen only for a semidefinite constraint on many variables',
  };
}

function standIn(registry: Registry, choice: string): InnerSolver {
  let made: InnerSolver | undefined;
  const solver = (): InnerSolver => (made ??= registry.create('inner', choice));
  return {
    name: choice.split(':')[0],
    refuses: (lagrangian) => solver().refuses?.(lagrangian),
    open: (lagrangian, context) => solver().open(lagrangian, context),
  };
}
