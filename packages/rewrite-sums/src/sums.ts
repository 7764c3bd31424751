import { readOptions, type Rewrite } from '@alm/core';
import { expressionsOf, Lifting, NONE, type Expressions } from '@alm/graph';
import { findCuts, LONG, type Cut } from './cuts.js';
import type { Exponentials } from './exponentials.js';
import { findRunningTotals } from './running-totals.js';

/** The lifted problem depends on the formulas alone, so it is kept for as long as they are. Null if there is none. */
const liftings = new WeakMap<Expressions, Lifting | null>();

/** Gives a variable to each long sum that would make the Newton system dense. */
export function sums(options?: object): Rewrite {
  readOptions('sums', options, {});
  return {
    name: 'sums',
    apply(problem, { inner }) {
      const source = expressionsOf(problem);
      if (!source || source.variables < LONG || inner.every((solver) => solver.matrixFree)) return undefined;
      if (!liftings.has(source)) liftings.set(source, lift(source, allCuts(source)));
      const lifting = liftings.get(source);
      if (!lifting) return undefined;
      const rewritten = lifting.restate(problem, { convex: false });
      // An equality keeps a problem convex only if it is linear.
      const added = rewritten.problem.degree?.().rows.subarray(source.rows.length);
      const convex = problem.convex && added?.every((degree) => degree <= 1);
      return { ...rewritten, problem: { ...rewritten.problem, convex } };
    },
  };
}

function allCuts(source: Expressions): Map<number, Cut> {
  const totals = findRunningTotals(source).map((node): [number, Cut] => [node, { nonnegative: false }]);
  return new Map([...totals, ...findCuts(source)]);
}

function lift(source: Expressions, cuts: ReadonlyMap<number, Cut>): Lifting | null {
  if (cuts.size === 0) return null;
  const lifting = new Lifting(source);
  const { graph } = lifting;
  lifting.rebuild((node) => {
    const cut = cuts.get(node);
    if (!cut) return undefined;
    const index = lifting.addVariable(node, NONE, cut.nonnegative ? 0 : -Infinity);
    const s = graph.variable(index);
    const row = cut.exponentials ? shares(lifting, cut.exponentials, s) : graph.subtract(lifting.rebuilt(node), s);
    lifting.addRow(row, '==', index);
    return s;
  });
  return lifting;
}

/** s = log Σ wₖ·exp(aₖ) exactly if Σ wₖ·exp(aₖ − s) − 1 = 0. The terms of that are shares of 1, whatever the size of s. */
function shares(lifting: Lifting, { exponents, weights }: Exponentials, s: number): number {
  const { graph } = lifting;
  const terms = exponents.map((node) => graph.unary('exp', graph.subtract(lifting.image(node), s)));
  return graph.sum(terms, weights, -1);
}
