import { checkedBy } from '../checkpoint.js';
import type { Cone } from '../contracts/cone.js';
import type { Polish } from '../contracts/polish.js';
import type { Problem } from '../contracts/problem.js';
import type { Iteration, Result } from '../contracts/result.js';
import type { Rewrite, RewriteContext } from '../contracts/rewrite.js';
import type { Factor } from '../contracts/semidefinite.js';
import { AlmError } from '../errors.js';
import { solveAndFinish } from '../finishing/as-written.js';
import { finish } from '../finishing/finish.js';
import { Evaluator } from '../form/evaluator.js';
import { layOut } from '../form/layout.js';
import { firstBeginning } from '../method/run.js';
import type { Settings } from '../method/settings.js';
import type { Beginning, RunState } from '../method/state.js';
import { UNCOUNTED_CALLS } from '../method/tuning.js';
import { registeredCone } from '../registry.js';
import { report, reportUndefined, shownPoint } from '../result/report.js';
import { unscaled } from '../scaling/scale.js';
import { gainOf, isBetter, type Ending } from '../termination/candidate.js';
import { unassessedStart } from '../termination/last-good-point.js';
import type { Formulation } from '../transform/formulation.js';
import { largest } from '../vectors.js';
import { Chain } from './chain.js';
import { solveRound, type Effort, type Round } from './round.js';

/** A solution that is not confirmed as stated gets one more solve, with the tolerance times this. */
const TIGHTER = 0.01;
/** A second try without a rewrite's help gets as many steps as the first had, and this many more. It may crawl on a kink. */
const SECOND_TRY_STEPS = 2000;
/** Up to this many variables a problem may be tried as written, since even a dense Hessian is then affordable. */
const MOST_AS_WRITTEN = 2000;

/** The steps of a solve that may prove not to apply, and then ends with nothing. */
export type Tried<End = Result> = Generator<Iteration | void, End | undefined, void>;

/** A whole solve through rewrites. */
export function* solveRewritten(
  run: RunState,
  problem: Problem,
  rewrites: readonly Rewrite[],
  polish?: Polish,
): Generator<Iteration | void, Result, void> {
  const context = contextOf(run);
  const chain = new Chain(problem, rewrites, context);
  if (chain.names.length === 0) return { ...(yield* solveAndFinish(run, problem, polish)), rewrites: [] };

  const { stated, first } = prepare(run, problem, run.settings);
  try {
    return yield* checkedBy(run.budget.count, solveInRounds(run, stated, chain, first, context, polish));
  } catch (error) {
    return { ...brokenOff(run, stated, first, error), rewrites: chain.names };
  }
}

/** A result, with the factors of its multipliers on patterns and of its certificate's. */
interface Factored {
  readonly result: Result;
  readonly factors?: Record<string, Factor>;
  readonly rayFactors?: Record<string, Factor>;
}

/** A solve of a problem that no inner solver can take as it is. It gives nothing unless the rewrite makes one that does. */
export function* solveOnlyRewritten(run: RunState, problem: Problem, rewrite: Rewrite): Tried<Factored> {
  const { settings } = run;
  const chain = new Chain(problem, [rewrite], { ...contextOf(run), warm: false });
  if (chain.problem.blocks.some((block) => 'cone' in block && (block.cone as Cone).pattern)) return undefined;
  // Whole matrices of multipliers do not fit the rows on patterns.
  const warmStart = settings.warmStart && { x: settings.warmStart.x, values: settings.warmStart.values };
  const { stated, first } = prepare(run, problem, { ...settings, warmStart });
  const search = new Search(run, stated);
  try {
    if (yield* checkedBy(run.budget.count, search.follow(chain, first, settings))) return undefined;
  } catch (error) {
    return { result: { ...brokenOff(run, stated, first, error), rewrites: chain.names } };
  }
  const result = { ...search.result(first), rewrites: chain.names };
  const factors = search.shown && chain.factors(search.shown.outcome.multipliers);
  const ray = search.rounds.find((round) => round.ray)?.ray;
  if (!ray) return { result, factors };
  // The certificate of a result has 1 as its largest entry.
  const most = largest((chain.backward.certificate ?? chain.backward.multipliers)(ray, chain.problem.start));
  return { result, factors, rayFactors: chain.factors(ray.map((value) => value / most)) };
}

function prepare(run: RunState, problem: Problem, settings: Settings): { stated: Formulation; first: Beginning } {
  // A round that is broken off has its point evaluated as stated too.
  run.budget.uncounted = UNCOUNTED_CALLS + 1;
  const layout = layOut(problem, run.parts);
  const evaluator = new Evaluator(problem, layout.sourceRows);
  const first = firstBeginning(problem, layout, settings);
  return { stated: unscaled(evaluator, layout), first };
}

function brokenOff(run: RunState, stated: Formulation, first: Beginning, error: unknown): Result {
  return run.budget.recover(error, (status) =>
    report(run, { status, last: run.best ?? unassessedStart(run, stated, first) }),
  );
}

function* solveInRounds(
  run: RunState,
  stated: Formulation,
  chain: Chain,
  first: Beginning,
  context: RewriteContext,
  polish?: Polish,
): Generator<Iteration | void, Result, void> {
  const { problem } = stated.stated.evaluator;
  const search = new Search(run, stated);
  const { tolerance } = run.settings;
  if (yield* search.follow(chain, first, { tolerance, mayGiveUp: true }))
    return { ...(yield* solveAndFinish(run, problem, polish)), rewrites: [] };
  if (search.rounds[0]?.givenUp && search.fruitless && !run.budget.exhausted()) {
    search.rounds.length = 0;
    yield* search.follow(chain, first, { tolerance, lastStep: lastStepOf(run) });
  }
  // A rewrite must not cost a user a problem that solves as written. But one that reviews knows of traps in that.
  if (!chain.reviewed && !search.settled && run.mayRestart() && problem.start.length <= MOST_AS_WRITTEN) {
    yield* search.follow(new Chain(problem, [], context), first, { tolerance, lastStep: lastStepOf(run) });
    if (!search.fruitless) return { ...search.result(first, polish), rewrites: [] };
  }
  return { ...search.result(first, polish), rewrites: chain.names };
}

const lastStepOf = ({ budget }: RunState): number => 2 * budget.innerIterations + SECOND_TRY_STEPS;

function contextOf({ parts: { inner, phi, registry }, settings }: RunState): RewriteContext {
  function cone(family: string, size: number): Cone | undefined {
    const made = registeredCone(registry, family, size);
    return made && phi.some((each) => each.bind(made)) ? made : undefined;
  }
  return { tolerance: settings.tolerance, warm: settings.warmStart !== undefined, inner, cone };
}

/** The solves of one run, and which of them speaks for it. */
class Search {
  readonly rounds: Round[] = [];
  /** After `result`: the round whose point it shows. */
  shown?: Round;
  /** The round with the best point, and the one with the best solution. */
  private best?: Round;
  private solved?: Round;
  private doubt?: string;

  constructor(
    private readonly run: RunState,
    private readonly stated: Formulation,
  ) {}

  /** Whether the last round has ended in a way that another statement of the problem could not improve on. */
  get settled(): boolean {
    const { status, ray, last } = this.rounds.at(-1)?.ending ?? {};
    if (status === 'infeasible') return Boolean(ray ?? last?.formulation.stated.convex);
    return status === 'optimal' || status === 'unbounded';
  }

  get fruitless(): boolean {
    return !this.solved && this.rounds.at(-1)?.ending.status !== 'unbounded';
  }

  /** Solves until no rewrite asks for more. Returns true if the solver's parts cannot take the first problem at all. */
  *follow(chain: Chain, beginning: Beginning, effort: Effort): Generator<Iteration | void, boolean, void> {
    const { run, stated, rounds } = this;
    const tighter = { ...effort, tolerance: TIGHTER * effort.tolerance };
    for (let again = false; ;) {
      let round: Round | undefined;
      try {
        round = yield* solveRound(run, stated, chain, beginning, again ? tighter : effort);
      } catch (error) {
        if (chain.names.length === 0 || !(error instanceof AlmError && error.code === 'incompatible-parts'))
          throw error;
        if (rounds.length === 0) return true;
      }
      if (!round) {
        if (chain.local) this.doubt = 'a rewrite could not examine all sides of the point';
        return false;
      }
      this.keep(round);
      if (isLimit(round.ending)) return false;
      again = round.unconfirmed && !again && !chain.local;
      const next = again ? chain : this.review(chain, round);
      if (typeof next !== 'object') {
        this.doubt = next;
        return false;
      }
      const from = again ? round : (this.solved ?? this.best ?? round);
      // The multipliers of a run that failed are no guide.
      beginning = from === this.solved ? from.reached : { x: from.reached.x };
      chain = next;
    }
  }

  result(first: Beginning, polish?: Polish): Result {
    const { run } = this;
    const { evaluator, layout } = this.stated.stated;
    const ending = this.verdict();
    if (!ending) return reportUndefined(run, evaluator, layout, first.x);
    run.best = this.best?.ending.last;
    const solution = shownPoint(run, ending);
    this.shown = this.rounds.find((round) => round.ending.last === solution);
    return finish(run, report(run, ending), this.shown?.source ?? { stated: this.stated }, polish);
  }

  /** A review may call the problem's functions. If they run out, the run ends where the round did. */
  private review(chain: Chain, round: Round): ReturnType<Chain['review']> {
    try {
      return chain.review(round.outcome);
    } catch (error) {
      const { last } = round.ending;
      this.rounds.push(this.run.budget.recover(error, (status) => ({ ...round, ending: { status, last } })));
      return undefined;
    }
  }

  private keep(round: Round): void {
    const { tolerance } = this.run.settings;
    const { status, last } = round.ending;
    this.rounds.push(round);
    if (isBetter(last, this.best?.ending.last, tolerance)) this.best = round;
    if (status === 'optimal' && !(this.solved && gainOf(this.solved.ending.last, last) > 0)) this.solved = round;
  }

  private verdict(): Ending | undefined {
    const { rounds, solved, best, doubt } = this;
    if (!best) return undefined;
    const [{ ending: first }, { ending: last }] = [rounds[0], rounds[rounds.length - 1]];
    if (isLimit(last)) return last;
    if (doubt !== undefined) return { status: 'stalled', last: best.ending.last, reason: doubt };
    if (last.status === 'unbounded') return last;
    if (solved) return solved.ending;
    const refuted =
      first.status === 'infeasible' && best !== rounds[0] && best.ending.last.assessment.infeasibility === 0;
    return refuted ? { status: 'stalled', last: best.ending.last } : first;
  }
}

const isLimit = ({ status }: Ending): boolean =>
  status === 'time-limit' || status === 'iteration-limit' || status === 'aborted';
