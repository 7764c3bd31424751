import { readOptions, same } from '@alm/core';
import type { Cone, Problem, Rewrite, RewriteContext, RewriteOutcome, RewriteReview, Rewritten } from '@alm/core';
import { expressionsOf, Op, type Expressions, type Lifting } from '@alm/graph';
import { liftKinks, type Split } from './lift.js';
import { nearnessOf } from './nearness.js';
import { normOf } from './norms.js';
import { PieceSearch } from './pieces.js';
import { assignRoles, Role } from './roles.js';

/** A lifted problem, which serves again for as long as the parameters leave every node its role. */
interface Lifted {
  readonly roles: Uint8Array;
  readonly lifting: Lifting;
  readonly splits: Split[];
}

/** What is kept of a problem's analysis. It holds no point and no multiplier. */
interface Analysis {
  readonly hasKinks: boolean;
  /** With the two-sided kinks as they are, and with those split. */
  whole?: Lifted;
  pieces?: Lifted;
}

const analyses = new WeakMap<Expressions, Analysis>();

/** Restates `abs`, `max`, `min` and `norm` in formulas, so that a solution on a kink is found exactly. */
export function kinks(options?: object): Rewrite {
  readOptions('kinks', options, {});
  return {
    name: 'kinks',
    apply(problem, context) {
      const source = expressionsOf(problem);
      const analysis = source && analysisOf(source);
      return analysis?.hasKinks ? rewrite({ source: source as Expressions, analysis, problem, context }) : undefined;
    },
  };
}

function analysisOf(source: Expressions): Analysis {
  const analysis = analyses.get(source) ?? { hasKinks: hasKinks(source) };
  analyses.set(source, analysis);
  return analysis;
}

export function hasKinks({ graph, size }: Expressions): boolean {
  const ops = graph.ops.subarray(0, size);
  if (ops.includes(Op.Abs) || ops.includes(Op.Max) || ops.includes(Op.Min)) return true;
  for (let node = ops.indexOf(Op.Sqrt); node >= 0; node = ops.indexOf(Op.Sqrt, node + 1)) {
    if (normOf(graph, node)) return true;
  }
  return false;
}

interface Job {
  readonly source: Expressions;
  readonly analysis: Analysis;
  readonly problem: Problem;
  readonly context: RewriteContext;
}

function rewrite(job: Job): Rewritten | undefined {
  const { source, problem, context } = job;
  const roles = assignRoles(source, problem, Boolean(context.cone('second-order', 2)));
  const changes = roles.some((role) => role !== Role.Unchanged && role !== Role.TwoSided);
  const whole = changes ? restate(job, lifted(job, 'whole', roles).lifting) : undefined;
  if (!roles.includes(Role.TwoSided)) return whole;
  const first = whole ?? unchanged(problem);
  const twoSided = [...roles.keys()].filter((node) => roles[node] === Role.TwoSided);
  function near({ x, sizes }: RewriteOutcome): number[] {
    const nearness = nearnessOf(source, twoSided, first.backward.point(x), sizes);
    return twoSided.filter((_, k) => nearness[k].near);
  }
  return {
    ...first,
    // Steps that cross a kink again and again can crawl along it for very long.
    givesUp: (outcome) => near(outcome).length > 0,
    review(outcome) {
      const { x, multipliers } = outcome;
      const stated = { x: first.backward.point(x), multipliers: first.backward.multipliers(multipliers, x) };
      return examine(job, roles, outcome.status === 'infeasible' ? twoSided : near(outcome), { ...outcome, ...stated });
    },
  };
}

/** A solve has ended with the two-sided kinks as they are. If it ended `near` some, the branches get a turn. */
function examine(
  job: Job,
  assigned: Uint8Array,
  near: readonly number[],
  outcome: RewriteOutcome,
): RewriteReview | undefined {
  const { source, problem, context } = job;
  const { status } = outcome;
  if (status === 'unbounded' || status === 'evaluation-error') return undefined;
  const isNorm = (node: number): boolean => source.graph.ops[node] === Op.Sqrt;
  // A norm has no branches. A variable above it relaxes the problem, and a solution that leaves it no slack is a true one.
  const relaxed = status === 'stalled' && context.cone('second-order', 2) ? near.filter(isNorm) : [];
  if (relaxed.length === 0 && near.every(isNorm)) return undefined;
  const roles = assigned.slice();
  for (const node of relaxed) roles[node] = Role.Bounded;
  const { lifting, splits } = lifted(job, 'pieces', roles);
  const piece = (fixed: readonly number[]): Rewritten => restate(job, lifting, fixed);
  return new PieceSearch(source, problem, context, splits, piece).begin(outcome);
}

function lifted({ source, analysis }: Job, kind: 'whole' | 'pieces', roles: Uint8Array): Lifted {
  const kept = analysis[kind];
  if (kept && same(kept.roles, roles)) return kept;
  const splits: Split[] = [];
  return (analysis[kind] = {
    roles,
    splits,
    lifting: liftKinks(source, roles, kind === 'pieces' ? splits : undefined),
  });
}

function restate({ problem, context }: Job, lifting: Lifting, fixed?: readonly number[]): Rewritten {
  const cones = new Map<number, Cone>();
  function secondOrder(size: number): Cone {
    const cone = cones.get(size) ?? (context.cone('second-order', size) as Cone);
    cones.set(size, cone);
    return cone;
  }
  const convex = Boolean(problem.convex) && !fixed;
  return { ...lifting.restate(problem, { convex, secondOrder, fixed }), liftsKinks: true };
}

function unchanged(problem: Problem): Rewritten {
  const copy = (v: Float64Array): Float64Array => v.slice();
  const identity = { point: copy, direction: copy, multipliers: copy };
  return { problem, forward: identity, backward: identity };
}
