// With a branch chosen for every two-sided kink, the problem is smooth on that piece of its domain. A solution of a piece
// that lies on some kinks solves the whole problem locally, unless the branch across one of them leads further down.
import type { Problem, RewriteContext, RewriteOutcome, RewriteReview, Rewritten } from '@alm/core';
import { lagrangianGradient, Op, type Expressions, type Lifting } from '@alm/graph';
import type { Split } from './lift.js';
import { nearnessOf, type Nearness } from './nearness.js';

/** A branch is worth trying if its slope promises this many tolerances over one size. Less is within a solution's error. */
const PROMISING = 10;
/** A piece's solution is a new point if it is lower by this many tolerances. */
const LOWER = 0.1;
/** At one point, the pieces around at most this many doubtful kinks are all tried: 2 to this power. */
const MOST_DOUBTFUL = 4;

const UNEXAMINED =
  'the point lies on kinks of abs, max or min, and not all the branches that meet there could be solved';

/** By split: 0 or 1 for the side that is held at 0. */
type Piece = Uint8Array;

/** Goes from piece to piece until no branch leads down. */
export class PieceSearch {
  /** The best solution so far, the kinks at it that have looked promising, and the pieces tried since. */
  private best?: { readonly piece: Piece; readonly value: number };
  private readonly doubtful = new Set<number>();
  private readonly tried = new Set<string>();

  /** `restate` gives the lifted problem with some variables fixed. It is `relaxed` if it bounds a two-sided norm. */
  constructor(
    private readonly source: Expressions,
    private readonly problem: Problem,
    private readonly context: RewriteContext,
    private readonly splits: readonly Split[],
    private readonly restate: (fixed: readonly number[]) => ReturnType<Lifting['restate']>,
    private readonly relaxed: boolean,
  ) {}

  /** Takes over from a solve in which the two-sided kinks stood as they are. Its outcome is in the problem's own terms. */
  begin(outcome: RewriteOutcome): RewriteReview | undefined {
    const { ops } = this.source.graph;
    const nearness = this.#nearness(outcome);
    // On the kink itself, this is the branch whose derivative that solve has seen.
    const piece = Uint8Array.from(
      nearness,
      ({ gap }, k) => +(ops[this.splits[k].node] === Op.Min ? gap > 0 : gap >= 0),
    );
    if (outcome.status !== 'optimal') return this.#try(piece);
    const { problem, forward } = this.#restated(piece);
    const lifted = { x: forward.point(outcome.x), multipliers: forward.multipliers(outcome.multipliers, outcome.x) };
    return this.#afterSolution(piece, problem, { ...outcome, ...lifted });
  }

  #review(piece: Piece, lifted: Problem, outcome: RewriteOutcome): RewriteReview | undefined {
    const { status } = outcome;
    if (status === 'optimal') return this.#afterSolution(piece, lifted, outcome);
    if (status === 'unbounded') return this.relaxed ? { doubt: UNEXAMINED } : undefined;
    if (this.best) return status === 'infeasible' ? this.#tryAnother(this.best.piece) : { doubt: UNEXAMINED };
    if (status !== 'infeasible' || this.tried.size >= 2 ** MOST_DOUBTFUL) return undefined;
    // The constraints may be met across the kinks that the least violation presses against.
    const pressed = this.#nearness(outcome).flatMap(({ near }, k) => (near ? [k] : []));
    const untried = [pressed, ...pressed.map((k) => [k])].map((kinks) => crossed(piece, kinks)).find(this.#isNew, this);
    return untried && this.#try(untried);
  }

  #afterSolution(piece: Piece, lifted: Problem, outcome: RewriteOutcome): RewriteReview | undefined {
    const { splits, doubtful, tried, best } = this;
    const unit = this.context.tolerance * outcome.objectiveSize;
    const value = this.problem.maximize ? -outcome.objective : outcome.objective;
    if (best && value > best.value + PROMISING * unit) return this.#tryAnother(best.piece);
    if (!best || value < best.value - LOWER * unit) {
      this.best = { piece, value };
      doubtful.clear();
      tried.clear();
      tried.add(piece.join(''));
    }
    const forces = lagrangianGradient(lifted, outcome.x, outcome.multipliers);
    const promising = this.#nearness(outcome).flatMap(({ near, size }, k) =>
      near && -forces[splits[k].sides[piece[k]]] * size > PROMISING * unit ? [k] : [],
    );
    if (promising.length === 0) return undefined;
    for (const k of promising) doubtful.add(k);
    const next = crossed(piece, promising);
    return this.#isNew(next) ? this.#try(next) : this.#tryAnother(piece);
  }

  /** Where constraints are degenerate, multipliers can promise what no piece gives. Then only trying all of them tells. */
  #tryAnother(around: Piece): RewriteReview | undefined {
    const kinks = [...this.doubtful];
    const few = kinks.length <= MOST_DOUBTFUL;
    const subsets = few
      ? Array.from({ length: 2 ** kinks.length }, (_, bits) => kinks.filter((_, i) => (bits >> i) & 1))
      : kinks.slice(0, 2 ** MOST_DOUBTFUL).map((k) => [k]);
    const untried = subsets.map((subset) => crossed(around, subset)).find(this.#isNew, this);
    if (untried && (few || this.tried.size <= 2 ** MOST_DOUBTFUL)) return this.#try(untried);
    return few ? undefined : { doubt: UNEXAMINED };
  }

  #isNew(piece: Piece): boolean {
    return !this.tried.has(piece.join(''));
  }

  #try(piece: Piece): RewriteReview {
    this.tried.add(piece.join(''));
    const rewritten = this.#restated(piece);
    return {
      next: { ...rewritten, local: true, review: (outcome) => this.#review(piece, rewritten.problem, outcome) },
    };
  }

  #restated(piece: Piece): Rewritten {
    return this.restate(this.splits.map(({ sides }, k) => sides[piece[k]]));
  }

  #nearness({ x, sizes }: RewriteOutcome): Nearness[] {
    const { source, splits } = this;
    const nodes = splits.map(({ node }) => node);
    return nearnessOf(source, nodes, x.subarray(0, source.variables), sizes);
  }
}

/** The piece on the other side of these kinks. */
function crossed(piece: Piece, kinks: readonly number[]): Piece {
  const other = piece.slice();
  for (const k of kinks) other[k] ^= 1;
  return other;
}
