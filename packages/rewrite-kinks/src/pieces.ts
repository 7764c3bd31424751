// With a branch chosen for every two-sided kink, the problem is smooth on that piece of its domain. A solution of a piece
// that lies on some kinks solves the whole problem locally, unless the branch across one of them leads further down.
import type { Problem, RewriteContext, RewriteOutcome, RewriteReview, Rewritten } from '@alm/core';
import { lagrangianGradient, Op, type Expressions } from '@alm/graph';
import type { Split } from './lift.js';
import { nearnessOf, type Nearness } from './nearness.js';
import { largestTerms } from './terms.js';

/** A branch is worth trying if its slope promises this many tolerances over one size. Less is within a solution's error. */
const PROMISING = 10;
/**
 * A size found near a kink can be far too short. So a slope that is this share of its own terms, and hence no error of
 * theirs, need promise only `SLIGHT` tolerances.
 */
const UNBALANCED = 0.01;
const SLIGHT = 1e-3;
/** A piece's solution is a new point if it is lower by this many tolerances. */
const LOWER = 0.1;
/** About this many pieces are tried around one point, which is all of them where five kinks are in doubt. */
const MOST_PIECES = 32;
/** The search for a feasible piece ends after this many. Each has its restarts, and only a local claim rests on it. */
const MOST_INFEASIBLE = 5;

const UNEXAMINED =
  'the point lies on kinks of abs, max or min, and not all the branches that meet there could be solved';

/** By split: 0 or 1 for the side that is held at 0, or `RELEASED`. */
type Piece = Uint8Array;
/** With neither side held, the kink may exceed its value. A solution at which that does no good is a true one. */
const RELEASED = 2;

/** The best solution so far, and what is known of the pieces around it. */
interface Best {
  readonly value: number;
  /** Its piece, and the one that others are tried around, in which every kink is released that can be. */
  readonly held: Piece;
  around: Piece;
  /** The kinks across which some multipliers have promised a gain. */
  readonly doubtful: Set<number>;
  /** One of those pieces could not be solved. */
  incomplete?: boolean;
}

/** Goes from piece to piece until no branch leads down. */
export class PieceSearch {
  private best?: Best;
  /** The pieces tried since the best solution was found. */
  private tried = new Set<string>();

  /** `restate` gives the lifted problem with some variables fixed. */
  constructor(
    private readonly source: Expressions,
    private readonly problem: Problem,
    private readonly context: RewriteContext,
    private readonly splits: readonly Split[],
    private readonly restate: (fixed: readonly number[]) => Rewritten,
  ) {}

  /** Takes over from a solve in which the two-sided kinks stood as they are. Its outcome is in the problem's own terms. */
  begin(outcome: RewriteOutcome): RewriteReview | undefined {
    const piece = this.#pieceAt(this.#nearness(outcome));
    if (outcome.status !== 'optimal') return this.#try(piece);
    const { problem, forward } = this.#restated(piece);
    const lifted = { x: forward.point(outcome.x), multipliers: forward.multipliers(outcome.multipliers, outcome.x) };
    return this.#afterSolution(piece, problem, { ...outcome, ...lifted });
  }

  #review(piece: Piece, lifted: Problem, outcome: RewriteOutcome): RewriteReview | undefined {
    const { status } = outcome;
    if (status === 'optimal') return this.#afterSolution(piece, lifted, outcome);
    if (status === 'unbounded') return undefined;
    const { best } = this;
    if (best && status !== 'infeasible') {
      // Across another kink, a released one may do harm after all.
      if (piece.includes(RELEASED)) best.around = best.held;
      else best.incomplete = true;
    }
    if (best) return this.#tryAnother(best);
    if (status !== 'infeasible' || this.tried.size >= MOST_INFEASIBLE) return undefined;
    // The constraints may be met across the kinks that the least violation presses against, or else across others.
    const pressed = this.#nearness(outcome).flatMap(({ near }, k) => (near ? [k] : []));
    const singles = [...new Set([...pressed, ...piece.keys()])].slice(0, MOST_INFEASIBLE).map((k) => [k]);
    const untried = [pressed, ...singles].map((kinks) => crossed(piece, kinks)).find(this.#isNew, this);
    return untried && this.#try(untried);
  }

  #afterSolution(piece: Piece, lifted: Problem, outcome: RewriteOutcome): RewriteReview | undefined {
    const { splits, best } = this;
    const unit = this.context.tolerance * outcome.objectiveSize;
    const value = this.problem.maximize ? -outcome.objective : outcome.objective;
    if (best && value > best.value + PROMISING * unit) return this.#tryAnother(best);
    const nearness = this.#nearness(outcome);
    const near = [...piece.keys()].filter((k) => nearness[k].near);
    if (near.length === 0) return undefined;
    const forces = lagrangianGradient(lifted, outcome.x, outcome.multipliers);
    const gains = (k: number, force: number): boolean => -force * nearness[k].size > PROMISING * unit;
    const terms = largestTerms(lifted, outcome.x, outcome.multipliers);
    const promises = (k: number, side: number): boolean =>
      gains(k, forces[side]) ||
      (-forces[side] > UNBALANCED * terms[side] && -forces[side] * nearness[k].size > SLIGHT * unit);
    const promising = near.filter((k) => piece[k] !== RELEASED && promises(k, splits[k].sides[piece[k]]));
    if (promising.length === 0) return undefined;
    if (best && value >= best.value - LOWER * unit) {
      for (const k of promising) best.doubtful.add(k);
      return this.#tryAnother(best);
    }

    // Holding a side can take over a force that other constraints would bear, and so promise what is not there. That
    // ends once those kinks are released from whose growth the model has nothing to gain.
    const held = this.#pieceAt(nearness).map((side, k) => (piece[k] === RELEASED ? side : piece[k]));
    const released = held.slice();
    for (const k of near)
      if (!gains(k, forces[splits[k].sides[0]] + forces[splits[k].sides[1]])) released[k] = RELEASED;
    this.best = { value, held, around: released, doubtful: new Set(promising) };
    this.tried = new Set([piece.join('')]);
    return this.#try(crossed(held, promising));
  }

  /** On a kink itself, this is the branch whose derivative a solve sees while the kink stands as it is. */
  #pieceAt(nearness: readonly Nearness[]): Piece {
    const { ops } = this.source.graph;
    return Uint8Array.from(nearness, ({ gap }, k) => +(ops[this.splits[k].node] === Op.Min ? gap > 0 : gap >= 0));
  }

  /** Where constraints are degenerate, multipliers can promise what no piece gives. Then only trying all of them tells. */
  #tryAnother({ around, doubtful, incomplete }: Best): RewriteReview | undefined {
    const kinks = [...doubtful].filter((k) => around[k] !== RELEASED);
    const few = 2 ** kinks.length <= MOST_PIECES;
    const subsets = few
      ? Array.from({ length: 2 ** kinks.length }, (_, bits) => kinks.filter((_, i) => (bits >> i) & 1))
      : [[], ...kinks.slice(0, MOST_PIECES).map((k) => [k])];
    const untried = subsets.map((subset) => crossed(around, subset)).find(this.#isNew, this);
    if (untried) return this.#try(untried);
    return few && !incomplete ? undefined : { doubt: UNEXAMINED };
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
    return this.restate(this.splits.flatMap(({ sides }, k) => (piece[k] === RELEASED ? [] : [sides[piece[k]]])));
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
