import { type Factor, type Finished, type InnerOutcome, type InnerSession, type Subproblem } from '@alm/core';
import { compressed, even, firstFactor, widened } from './columns.js';
import { Lanczos } from './lanczos.js';
import { Merit } from './merit.js';
import type { Program } from './program.js';
import { settings } from './settings.js';
import { TrustRegion } from './trust-region.js';

/** Minimises ℒ over X = RRᵀ. Where SR vanishes and S has a negative eigenvalue, its vector becomes a new column of R. */
export class Session implements InnerSession {
  readonly firstPenalty = settings.first.penalty;
  readonly firstTolerance = settings.first.tolerance;
  readonly multipliers: Float64Array;
  leastEigenvalue: number | undefined;
  private readonly merit: Merit;
  private readonly lanczos: Lanczos;
  private region: TrustRegion;
  private violation = Infinity;

  /** It gives up once its count of multiplications is `tooMuch`. */
  constructor(
    private readonly program: Program,
    firstRank: number,
    private readonly tooMuch: (work: number) => boolean,
    guess?: Factor,
  ) {
    const merit = (this.merit = new Merit(program));
    this.lanczos = new Lanczos(merit);
    const { rank, entries } = firstFactor(program.kept, firstRank, guess);
    this.region = new TrustRegion(merit, rank, entries);
    this.multipliers = merit.multipliers.fill(0);
  }

  /** R with the rows of the slacks, each of which is what minimises ℒ. */
  get factor(): Factor {
    const { kept, slacks } = this.program;
    const { lambda, c, residuals, multipliers } = this.merit;
    const { rank, entries: own } = this.region;
    const entries = new Float64Array((kept.length + slacks.length) * rank);
    kept.forEach((row, i) => entries.set(own.subarray(i * rank, (i + 1) * rank), row * rank));
    const filled = new Set<number>();
    for (const { row, constraint: k, coefficient, bound } of slacks) {
      const value = ((bound - lambda[k]) / c - residuals[k]) / coefficient;
      if (multipliers[k] !== bound || !(value > 0) || filled.has(k)) continue;
      entries[row * rank] = Math.sqrt(value);
      filled.add(k);
    }
    return { rank, entries };
  }

  *minimize({ lambda, c, epsilon }: Subproblem): Generator<void, InnerOutcome, void> {
    const { merit } = this;
    merit.lambda.set(lambda);
    for (const { constraint } of this.program.traces) merit.lambda[constraint] = 0;
    merit.c = c;
    this.region.refresh();
    this.region.radius = Math.max(this.region.radius, settings.region.resumed);
    for (let round = 1; ; round++) {
      const outcome = yield* this.descend(
        round > 1 ? Math.min(epsilon, settings.rank.afterwards * this.region.slope) : epsilon,
      );
      if (outcome === 'unbounded') return outcome;
      const allowed = settings.rank.negativity * Math.max(epsilon, this.region.slope);
      const least = yield* this.lanczos.least(allowed);
      this.leastEigenvalue = least - settings.lanczos.settled * allowed;
      if (this.tooMuch(merit.work)) return 'stalled';
      if (least >= -allowed) return outcome;
      if (round > settings.rank.rounds) return 'limit';
      this.addColumns(Math.min(-allowed, settings.rank.worthwhile * least));
    }
  }

  /** c grows while the violation falls slowly, unless the subproblems are already too hard to finish. */
  nextPenalty({ c, epsilon, feasible, outcome, violation }: Finished): number {
    const { few, gentle, steep, stuck } = settings.rules;
    const { targets, traces } = this.program;
    const { progress, growth } = targets.length - traces.length <= few ? steep : gentle;
    const enough = outcome === 'converged' ? progress : this.region.slope <= epsilon ? stuck : Infinity;
    const slow = !feasible && violation > enough * this.violation;
    this.violation = violation;
    return slow ? growth * c : c;
  }

  /** ε stays a little below the violation, since the multipliers are no more accurate than that. */
  nextTolerance({ epsilon, violation, target }: Finished): number {
    const { lead, fall } = settings.rules;
    return Math.max(target, Math.min(epsilon, Math.max(fall * epsilon, lead * violation)));
  }

  close(): void {
    this.region.dispose();
    this.merit.arena.dispose();
  }

  /** Lowers ℒ with the columns that R has. */
  private *descend(epsilon: number): Generator<void, InnerOutcome, void> {
    const { region, merit } = this;
    const { steps, products, narrowest, farthest } = settings.region;
    const last = region.products + products;
    for (let step = 0; !(region.slope <= epsilon); step++) {
      if (!(region.norm < farthest * Math.sqrt(merit.order))) return 'unbounded';
      if (step >= steps || region.products >= last || region.radius < narrowest || this.tooMuch(merit.work))
        return 'limit';
      yield* region.step(epsilon);
      yield;
    }
    return 'converged';
  }

  /** Adds t·Σ vvᵀ to X, over eigenvectors whose values lie below `limit`, with t as large as lowers ℒ well. */
  private addColumns(limit: number): void {
    const { growth, leastAdded, shorter, trials, sufficient, longer, negligible } = settings.rank;
    const { rank, entries, value, norm } = this.region;
    const pairs = this.lanczos.below(limit, Math.max(leastAdded, Math.ceil(growth * rank)));
    const rate = pairs.reduce((sum, pair) => sum + pair.value, 0);
    const wider = even(rank + pairs.length);
    const widest = Math.max(norm ** 2, 1) / wider;
    let t = widest;
    const trial = (): Float64Array => widened({ rank, entries }, wider, pairs, Math.sqrt(t));
    this.use({ rank: wider, entries: trial() });
    for (let count = 0; count < trials && !(this.region.value <= value + sufficient * t * rate); count++) {
      t *= shorter;
      this.region.moveTo(trial());
    }
    t = Math.min(longer * t, widest);
    this.use(compressed({ rank: wider, entries: trial() }, Math.min((negligible * norm ** 2) / wider, shorter * t)));
  }

  private use({ rank, entries }: Factor): void {
    this.region.dispose();
    this.region = new TrustRegion(this.merit, rank, entries, Math.max(this.region.radius, settings.region.resumed));
  }
}
