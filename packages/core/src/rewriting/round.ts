import type { Iteration, Status } from '../contracts/result.js';
import type { RewriteOutcome } from '../contracts/rewrite.js';
import type { Source } from '../finishing/finish.js';
import { Evaluator } from '../form/evaluator.js';
import { layOut } from '../form/layout.js';
import { attempts } from '../method/run.js';
import { RunState, type Beginning } from '../method/state.js';
import { shownPoint } from '../result/report.js';
import type { Candidate, Ending } from '../termination/candidate.js';
import type { Ray } from '../termination/certificates.js';
import { unassessedStart } from '../termination/last-good-point.js';
import { assessAt } from '../termination/reassess.js';
import { fromDensities, toDensities, type Formulation } from '../transform/formulation.js';
import { largest } from '../vectors.js';
import { carry, type Chain } from './chain.js';
import { confirm } from './confirm.js';

/** A rewrite may give up after this many subproblems have ended unsolved. One alone is common far from a solution. */
const UNSOLVED = 2;

/** How far a round goes. */
export interface Effort {
  readonly tolerance: number;
  readonly mayGiveUp?: boolean;
  /** It ends once the run's count of inner steps is past this. */
  readonly lastStep?: number;
}

/** One solve of a rewritten problem. */
export interface Round {
  /** How it ended on the problem as stated, at the point that it has to show. */
  readonly ending: Ending;
  /** How it ended on the rewritten problem. */
  readonly outcome: RewriteOutcome;
  /** Its point and multipliers as stated, for another round to start from. */
  readonly reached: Beginning;
  /** Its claim holds as rewritten, but not as stated. */
  readonly unconfirmed: boolean;
  /** Its point in the rewritten problem, if it ran to its end. */
  readonly source?: Source;
  /** The multipliers that prove the rewritten problem infeasible. */
  readonly ray?: Float64Array;
  /** It was ended early. */
  readonly givenUp?: boolean;
}

/**
 * Solves the problem at the end of `chain`, as a part of `run`, and confirms the ending on `stated`. It gives nothing if
 * the problem is defined nowhere near the start.
 */
export function* solveRound(
  run: RunState,
  stated: Formulation,
  chain: Chain,
  beginning: Beginning,
  { tolerance, mayGiveUp, lastStep = Infinity }: Effort,
): Generator<Iteration | void, Round | undefined, void> {
  const layout = layOut(chain.problem, run.parts);
  const own = new RunState(run.parts, { ...run.settings, tolerance }, run.budget);
  own.restarts = run.restarts;
  own.scaled = run.scaled;
  own.scaledAgain = run.scaledAgain;
  own.keepsScales = run.keepsScales;
  own.recheck = run.recheck;
  let unsolved = 0;
  let stuck: Candidate | undefined;
  own.restate = (iteration, x) => {
    const { best } = own;
    if (iteration.outcome !== 'converged' && ++unsolved >= UNSOLVED && mayGiveUp && chain.reviewed && best) {
      const here = assessAt(best.formulation, tolerance, x);
      if (chain.givesUp(outcomeOf('stalled', here))) stuck = here;
    }
    if (iteration.outcome !== 'converged' && run.budget.innerIterations > lastStep) stuck ??= best;
    const point = chain.backward.point(x);
    iteration.xNorm = largest(point);
    if (!iteration.lambda) return;
    iteration.x = Array.from(point);
    iteration.lambda = Array.from(chain.backward.multipliers(Float64Array.from(iteration.lambda), x));
  };
  const evaluator = new Evaluator(chain.problem, layout.sourceRows);
  const ending = yield* until(() => stuck, attempts(own, evaluator, layout, chain.forward(beginning)));
  for (const iteration of own.history) run.history.push(iteration);
  run.restarts = own.restarts + (stuck ? 1 : 0);
  run.inner = own.inner ?? run.inner;
  if (!chain.local && own.bound !== undefined) run.bound = Math.max(run.bound ?? -Infinity, own.bound);
  run.upperBound = Math.min(run.upperBound, own.upperBound);
  if (stuck) return { ...restate(run, stated, chain, { status: 'stalled', last: stuck }, stuck), givenUp: true };
  if (!ending) return undefined;
  const solution = shownPoint(own, ending);
  const source = { stated, solution, chain };
  const { ray, last } = ending;
  const proof = ray && 'multipliers' in ray ? multipliersOf(last.formulation, ray.multipliers) : undefined;
  return { ...restate(run, stated, chain, ending, solution), source, ray: proof };
}

/** Passes on the steps, and abandons them once `over` gives something. */
function* until<Step, End>(
  over: () => unknown,
  steps: Generator<Step, End, void>,
): Generator<Step, End | undefined, void> {
  try {
    while (!over()) {
      const next = steps.next();
      if (next.done) return next.value;
      yield next.value;
    }
    return undefined;
  } finally {
    steps.return(undefined as End);
  }
}

function outcomeOf(status: Status, { formulation, x, mu, assessment }: Candidate): RewriteOutcome {
  return {
    status,
    x: formulation.backward.point(x),
    multipliers: multipliersOf(formulation, mu),
    objective: assessment.objective,
    sizes: formulation.scales.variables,
    objectiveSize: assessment.objectiveSize,
  };
}

/** The round in the terms of the problem as stated. If the calls for that run out, it claims nothing. */
function restate(run: RunState, stated: Formulation, chain: Chain, ending: Ending, shown: Candidate): Round {
  try {
    return confirmed(run, stated, chain, ending, shown);
  } catch (error) {
    return run.budget.recover(error, (status) => {
      const outcome = outcomeOf(status, shown);
      const { x, multipliers } = carry(chain.backward, outcome);
      const reached = { x, warm: multipliers };
      return { ending: { status, last: unassessedStart(run, stated, reached) }, outcome, reached, unconfirmed: false };
    });
  }
}

function confirmed(run: RunState, stated: Formulation, chain: Chain, ending: Ending, shown: Candidate): Round {
  const { assessment } = shown;
  const found = outcomeOf(ending.status, shown);
  const carried = carry(chain.backward, found);
  const reached = { x: carried.x, warm: carried.multipliers };
  const point = unassessedStart(run, stated, reached);
  const { objective, violation } = point.assessment;
  const { feasible, agrees } = confirm(stated.stated, carried, run.settings.tolerance);
  const infeasibility = feasible ? 0 : Infinity;
  const last = {
    ...point,
    assessment: { ...assessment, objective, violation, scaledViolation: violation, infeasibility },
  };

  const claims = ending.status === 'optimal' || (ending.status === 'unbounded' && chain.local);
  const unconfirmed = claims && !(feasible && agrees);
  const refuted = ending.status === 'infeasible' && (chain.local || violation === 0);
  const outcome: RewriteOutcome = unconfirmed ? { ...found, status: 'stalled' } : found;
  if (unconfirmed || refuted) {
    const reason = `the rewritten problem is ${ending.status}, but that does not hold for the problem as stated`;
    return { ending: { status: 'stalled', last, reason }, outcome, reached, unconfirmed };
  }
  const ray = ending.ray && !chain.local ? carryRay(ending.ray, ending.last, chain, stated) : undefined;
  return { ending: { ...ending, last, ray }, outcome, reached, unconfirmed };
}

const multipliersOf = ({ backward, stated }: Formulation, mu: Float64Array): Float64Array =>
  backward.multipliers(toDensities(stated.layout, mu));

/** A certificate as the stated problem has it. One that rests on added variables or rows alone shows nothing there. */
function carryRay(ray: Ray, { formulation, x }: Candidate, { backward }: Chain, stated: Formulation): Ray | undefined {
  if (!backward.direction) return undefined;
  if ('direction' in ray) {
    const direction = backward.direction(formulation.backward.direction(ray.direction));
    return largest(direction) > 0 ? { direction } : undefined;
  }
  const carried = backward.certificate ?? backward.multipliers;
  const rows = carried(multipliersOf(formulation, ray.multipliers), formulation.backward.point(x));
  const multipliers = fromDensities(stated.stated.layout, stated.forward.multipliers(rows));
  return largest(multipliers) > 0 ? { multipliers } : undefined;
}
