import type { InnerSolver } from '../contracts/inner.js';
import { perturbed } from '../method/start.js';
import type { Beginning, RunState } from '../method/state.js';
import { gainOf, isBetter, type Candidate, type Ending } from './candidate.js';
import { reassess } from './reassess.js';
import * as REFINEMENT from './tuning/refinement.js';
import * as tuning from './tuning/restarts.js';

/** Decides after each attempt whether the run begins again, and at its end which attempt speaks for it. */
export class Restarts {
  /** The attempts that came to an end of their own, and did not merely ask for new scales. */
  private readonly endings: Ending[] = [];
  private last: Ending | undefined = undefined;
  /** The best point of the attempts before the current one. */
  #earlier: Candidate | undefined = undefined;
  #firstAttempt?: Candidate;
  #perturbations = 0;

  constructor(
    private readonly run: RunState,
    private readonly first: Beginning,
  ) {}

  /** Takes in how the attempt from `previous` ended, and returns where the next begins, unless the run is over. */
  after(previous: Beginning, given: Ending): Beginning | undefined {
    const { run, endings } = this;
    const ending = (this.last = this.#unlessWorse(run.asWritten === 'running' ? this.#rejudged(given) : given));
    const { status, last, cause } = ending;
    const { stated } = last.formulation;
    this.#earlier = run.best;
    this.#firstAttempt ??= last;
    const { inner } = run;
    const avoid =
      previous.avoid ??
      ((inner?.specialised ?? inner?.specialisedFor?.(stated.layout.terms, endings.length)) ? inner : undefined);
    if (cause === 'misfit' || cause === 'far') {
      if (!run.mayRescale()) return undefined;
      run.rescalings++;
      if (cause === 'far') run.outgrowths++;
      return { ...from(last), avoid: last === run.unconfirmed ? avoid : previous.avoid };
    }
    if (cause === 'slow' && run.asWritten === 'due') return this.#asWritten(avoid);
    endings.push(ending);
    if (status !== 'stalled' && status !== 'infeasible') return undefined;
    if (endings.length > run.settings.restarts || !run.mayRestart()) return undefined;
    // With convex constraints, a point of least violation is one everywhere.
    if (ending.ray || (status === 'infeasible' && (stated.convex || stated.degree().rows <= 1))) return undefined;

    // The scales of the start may not suit the place that the run has come to.
    const onward = cause === 'worse' || (endings.length === 1 && status === 'stalled' && cause !== 'runaway');
    // Where a solver that is specialised for these constraints has failed, its points are no guide to the next one.
    if (onward) return { ...(avoid?.specialisedFor ? this.first : from(run.best ?? last)), avoid };
    const { variables } = this.#firstAttempt.formulation.scales;
    const plain = variables.every((size) => Math.max(size, 1 / size) <= tuning.plainSize);
    if (run.asWritten === 'due' && plain && run.settings.scaling && (endings.length > 1 || stated.convex))
      return this.#asWritten(avoid);
    return stated.convex ? undefined : { ...this.#elsewhere(this.#firstAttempt), avoid };
  }

  /** In turn, a gentle attempt from near the start, and a stiff one from far beyond where the first attempt ended. */
  #elsewhere({ formulation, x: ended }: Candidate): Beginning {
    const { problem, forward, backward } = formulation;
    const count = ++this.#perturbations;
    const start = forward.point(this.first.x);
    const sizes = start.map((value) => Math.max(1, Math.abs(value)));
    const near = (centre: Float64Array, reach: number): Float64Array =>
      backward.point(perturbed(problem.set, centre, sizes, reach, count));
    if (count % 2) return { x: near(start, tuning.gentleReach * count), formulation, c: tuning.gentlePenalty };
    const reach = tuning.stiffReach ** (1 + count / 2);
    const beyond = start.map((value, j) => value + 2 * reach * sizes[j] * Math.sign(ended[j] - value));
    return { x: near(beyond, reach), formulation, stiffness: tuning.stiffer };
  }

  /** The ending to report. A problem is infeasible if an attempt showed that, and none met the constraints or came clearly nearer. */
  get verdict(): Ending | undefined {
    const { last, endings, run } = this;
    if (!last || last.ray || (last.status !== 'stalled' && last.status !== 'infeasible')) return last;
    const { best } = run;
    const { tolerance } = run.settings;
    const stands = ({ formulation, assessment }: Candidate): boolean =>
      !best ||
      (best.assessment.infeasibility > tolerance &&
        assessment.scaledViolation < tuning.nearer * reassess(formulation, tolerance, best).assessment.scaledViolation);
    const shown = endings.find((each) => each.status === 'infeasible' && stands(each.last));
    return shown ?? endings.find(({ status }) => status === 'stalled') ?? { ...last, status: 'stalled' };
  }

  /** Other units give the violation other local minima, and a simple inner solver may count on the problem's own. */
  #asWritten(avoid?: InnerSolver): Beginning {
    this.run.asWritten = 'running';
    return { ...this.first, avoid };
  }

  /** An attempt in the problem's own units only proposes a point, which is judged with the scales of the first. */
  #rejudged({ status, last: proposed, cause }: Ending): Ending {
    const { run } = this;
    const earlier = this.#earlier;
    const { tolerance } = run.settings;
    run.asWritten = 'over';
    const last = reassess((this.#firstAttempt ?? proposed).formulation, tolerance, proposed);
    run.best = isBetter(last, earlier, tolerance) ? last : earlier;
    if (status === 'optimal' && last.assessment.error <= tolerance) return { status, last };
    if (run.best === last && last.assessment.infeasibility <= tolerance && run.mayRescale())
      return { status: 'stalled', last, cause: 'misfit' };
    const isClaim = status === 'optimal' || status === 'infeasible' || status === 'unbounded';
    return { status: isClaim ? 'stalled' : status, last, cause };
  }

  /** A solution does not stand if an earlier attempt had a feasible point that is clearly better. */
  #unlessWorse(ending: Ending): Ending {
    const earlier = this.#earlier;
    const { tolerance } = this.run.settings;
    if (ending.status !== 'optimal' || !earlier || earlier.assessment.infeasibility > tolerance) return ending;
    const { objective, objectiveSize } = ending.last.assessment;
    // The earlier point may owe its lead to a violation that its own scales let pass.
    const size = Math.max(objectiveSize, earlier.assessment.scaledViolation > 0 ? earlier.assessment.objectiveSize : 0);
    const margin = Math.max(tuning.clearlyLower * tolerance * size, REFINEMENT.slightest * Math.abs(objective));
    return gainOf(earlier, ending.last) > margin ? { ...ending, status: 'stalled', cause: 'worse' } : ending;
  }
}

/** A new attempt from a point that another has reached. */
function from({ formulation, x }: Candidate): Beginning {
  return { x: formulation.backward.point(x), previous: formulation.scales };
}
