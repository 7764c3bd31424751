import type { Problem } from '../contracts/problem.js';
import type { Rewrite, RewriteContext, RewriteMap, RewriteOutcome, Rewritten } from '../contracts/rewrite.js';
import type { Factor } from '../contracts/semidefinite.js';
import { AlmError } from '../errors.js';
import { rowCount } from '../form/layout.js';
import type { Beginning } from '../method/state.js';

/** A rewrite that has applied: its place among those of the run, and what it made. */
interface Link {
  readonly index: number;
  readonly rewritten: Rewritten;
}

/** The rewrites that apply to a problem, each to what the one before has made. */
export class Chain {
  /** The problem at its end. */
  readonly problem: Problem;
  /** The way back from there. */
  readonly backward: RewriteMap;
  private readonly links: Link[];

  /** It begins with the links that are `kept`, and tries the rewrites after the last of them. */
  constructor(
    private readonly stated: Problem,
    private readonly rewrites: readonly Rewrite[],
    private readonly context: RewriteContext,
    kept: readonly Link[] = [],
  ) {
    const links = (this.links = [...kept]);
    const end = (): Problem => links.at(-1)?.rewritten.problem ?? stated;
    for (let index = (kept.at(-1)?.index ?? -1) + 1; index < rewrites.length; index++) {
      const rewritten = rewrites[index].apply(end(), context);
      if (rewritten) links.push({ index, rewritten: checked(rewrites[index], end(), rewritten) });
    }
    this.problem = end();
    this.backward = joined(links.map(({ rewritten }) => rewritten.backward).reverse());
  }

  get names(): string[] {
    return this.links.map(({ index }) => this.rewrites[index].name);
  }

  get local(): boolean {
    return this.links.some(({ rewritten }) => rewritten.local);
  }

  get liftsKinks(): boolean {
    return this.links.some(({ rewritten }) => rewritten.liftsKinks);
  }

  get reviewed(): boolean {
    return this.links.some(({ rewritten }) => rewritten.review);
  }

  /** The factors of the multipliers on patterns. Such a problem is given one rewrite alone. */
  factors(lambda: Float64Array): Record<string, Factor> {
    return this.links[0].rewritten.backward.factors?.(lambda) ?? {};
  }

  /** Where the rewritten problem's run begins. Without a point of the user's choice, that is its own start. */
  forward({ x, warm, lambda, c }: Beginning): Beginning {
    const { problem, stated, links } = this;
    const { point, multipliers } = joined(links.map(({ rewritten }) => rewritten.forward));
    return {
      x: x === stated.start ? problem.start : point(x),
      warm: warm && multipliers(warm, x),
      guess: problem.multipliers?.some(Boolean) ? problem.multipliers : undefined,
      lambda: lambda && multipliers(lambda, x),
      c,
    };
  }

  /** The bounds' multipliers as stated, from those at the end of the chain, if every rewrite can carry them. */
  boundMultipliers(z: Float64Array, lambda: Float64Array, x: Float64Array): Float64Array | undefined {
    for (let k = this.links.length - 1; k >= 0; k--) {
      const { problem, backward } = this.links[k].rewritten;
      const before = this.links[k - 1]?.rewritten.problem ?? this.stated;
      const point = backward.point(x);
      if (backward.boundMultipliers) z = backward.boundMultipliers(z, lambda, x);
      else if (keepsVariables(before, point, problem, x)) z = z.slice(0, point.length);
      else return undefined;
      if (k > 0) lambda = backward.multipliers(lambda, x);
      x = point;
    }
    return z;
  }

  givesUp(outcome: RewriteOutcome): boolean {
    for (let k = this.links.length - 1; k >= 0; k--) {
      const { rewritten } = this.links[k];
      if (rewritten.givesUp?.(outcome)) return true;
      if (k > 0) outcome = carry(rewritten.backward, outcome);
    }
    return false;
  }

  /** Shows the outcome to each rewrite, the last first, until one has a doubt or wants another solve. */
  review(outcome: RewriteOutcome): Chain | string | undefined {
    const { stated, rewrites, context, links } = this;
    for (let k = links.length - 1; k >= 0; k--) {
      const { index, rewritten } = links[k];
      const review = rewritten.review?.(outcome);
      if (review && 'doubt' in review) return review.doubt;
      if (review) {
        const next = checked(rewrites[index], links[k - 1]?.rewritten.problem ?? stated, review.next);
        return new Chain(stated, rewrites, context, [...links.slice(0, k), { index, rewritten: next }]);
      }
      if (k > 0) outcome = carry(rewritten.backward, outcome);
    }
    return undefined;
  }
}

/** An outcome in the variables and rows of the problem that `map` leads to. */
export function carry(map: RewriteMap, outcome: RewriteOutcome): RewriteOutcome {
  const x = map.point(outcome.x);
  // The way back may hold a variable at a bound, so a move to one side may show nothing.
  const [up, down] = [1, -1].map((sign) => map.point(outcome.x.map((value, j) => value + sign * outcome.sizes[j])));
  return {
    ...outcome,
    x,
    multipliers: map.multipliers(outcome.multipliers, outcome.x),
    sizes: x.map((value, j) => Math.max(Math.abs(up[j] - value), Math.abs(down[j] - value)) || Math.abs(value)),
  };
}

/** Whether the old variables are the first of the new ones, with their bounds, and so have their multipliers. */
function keepsVariables(before: Problem, point: Float64Array, after: Problem, x: Float64Array): boolean {
  const agree = (side: 'lower' | 'upper', j: number, none: number): boolean =>
    (after[side]?.[j] ?? none) === (before[side]?.[j] ?? none);
  return point.every((value, j) => value === x[j] && agree('lower', j, -Infinity) && agree('upper', j, Infinity));
}

/** The maps one after another. */
function joined(maps: readonly RewriteMap[]): RewriteMap {
  const rowsBy =
    (method: 'multipliers' | 'certificate') =>
    (lambda: Float64Array, x: Float64Array): Float64Array => {
      maps.forEach((map, k) => {
        lambda = (map[method] ?? map.multipliers)(lambda, x);
        if (k + 1 < maps.length) x = map.point(x);
      });
      return lambda;
    };
  return {
    point: (x) => maps.reduce((v, map) => map.point(v), x),
    multipliers: rowsBy('multipliers'),
    certificate: rowsBy('certificate'),
    direction: maps.every((map) => map.direction)
      ? (d) => maps.reduce((v, map) => map.direction?.(v) ?? v, d)
      : undefined,
  };
}

/** The same, with maps that refuse to give a vector of the wrong length, which would shift every name in a result. */
function checked({ name }: Rewrite, from: Problem, rewritten: Rewritten): Rewritten {
  const refuse = (reason: string): AlmError => new AlmError('invalid-plugin', reason, { path: `rewrites.${name}` });
  const { problem, forward, backward } = rewritten;
  const methods = [problem?.evaluate, forward?.point, forward?.multipliers, backward?.point, backward?.multipliers];
  if (methods.some((method) => typeof method !== 'function')) {
    throw refuse(
      'apply must return nothing, or { problem, forward, backward } with point and multipliers in both maps',
    );
  }
  function onto({ start, blocks }: Problem, map: RewriteMap, way: string): RewriteMap {
    const rows = blocks.reduce((sum, block) => sum + rowCount(block), 0);
    const sized = (v: Float64Array, length: number, method: string): Float64Array => {
      if (v?.length === length) return v;
      throw refuse(`${way}.${method} must give ${length} numbers, not ${v?.length}`);
    };
    return {
      point: (x) => sized(map.point(x), start.length, 'point'),
      multipliers: (lambda, x) => sized(map.multipliers(lambda, x), rows, 'multipliers'),
      direction: map.direction && ((d) => sized(map.direction?.(d) ?? d, start.length, 'direction')),
      certificate:
        map.certificate && ((lambda, x) => sized(map.certificate?.(lambda, x) ?? lambda, rows, 'certificate')),
      boundMultipliers:
        map.boundMultipliers &&
        ((z, lambda, x) => sized(map.boundMultipliers?.(z, lambda, x) ?? z, start.length, 'boundMultipliers')),
    };
  }
  return {
    problem,
    forward: onto(problem, forward, 'forward'),
    backward: { ...onto(from, backward, 'backward'), factors: backward.factors?.bind(backward) },
    local: rewritten.local,
    liftsKinks: rewritten.liftsKinks,
    givesUp: rewritten.givesUp?.bind(rewritten),
    review: rewritten.review?.bind(rewritten),
  };
}
