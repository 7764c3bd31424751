import type { Status } from '../contracts/result.js';
import type { Settings } from './settings.js';
import { UNCOUNTED_CALLS } from './tuning.js';

const PROGRESS_SECONDS = 0.1;
/** Past a limit, the step in hand gets this long to finish. A run that ends between steps can still be assessed. */
const GRACE_SECONDS = 0.1;

/** What breaks off a step that has outlasted a limit. It never leaves the solve. */
class Interruption extends Error {
  constructor(readonly status: Status) {
    super(status);
  }
}

/** Counts a run's iterations, evaluations and time against its limits. */
export class Budget {
  iterations = 0;
  innerIterations = 0;
  /** With `maxEvaluations`: how often the function that was called most has been asked for, at most. */
  evaluations = 0;
  /** How many calls of each function are set aside for before and after the run. */
  uncounted = UNCOUNTED_CALLS;
  readonly #calls = new Map<object, number>();
  readonly #began: number;
  #reported = 0;
  /** The time after which a step is broken off, less the grace. */
  #due: number;
  #concluding = false;

  constructor(private readonly settings: Settings) {
    this.#began = settings.began ?? performance.now();
    this.#due = Math.max(settings.timeLimit, this.seconds);
  }

  get seconds(): number {
    return (performance.now() - this.#began) / 1000;
  }

  /** Throws an {@link Interruption} in place of a call that would be one too many. */
  readonly count = (callee?: object): void => {
    const { maxEvaluations } = this.settings;
    if (!callee || maxEvaluations === Infinity || this.#concluding) return;
    const calls = (this.#calls.get(callee) ?? 0) + 1;
    this.#calls.set(callee, calls);
    this.evaluations = Math.max(this.evaluations, calls + this.uncounted);
    if (calls + this.uncounted > maxEvaluations) throw new Interruption('iteration-limit');
  };

  /** Throws an {@link Interruption} once the grace is over, or in place of a call that would be one too many. */
  readonly check = (callee?: object): void => {
    this.count(callee);
    const aborted = this.settings.signal?.aborted;
    if (this.#concluding || (!aborted && this.#due === Infinity)) return;
    const { seconds } = this;
    if (aborted) this.#due = Math.min(this.#due, seconds);
    if (seconds > this.#due + GRACE_SECONDS) throw new Interruption(aborted ? 'aborted' : 'time-limit');
  };

  /** Answers an {@link Interruption} with `conclude`, which is not broken off itself. Any other error is thrown on. */
  recover<End>(error: unknown, conclude: (status: Status) => End): End {
    if (!(error instanceof Interruption)) throw error;
    this.#concluding = true;
    try {
      return conclude(error.status);
    } finally {
      this.#concluding = false;
    }
  }

  /** The limit that ends the run at once, if one is reached. It also reports progress when that is due. */
  spent(): Status | undefined {
    const { signal, timeLimit, maxInnerIterations, maxEvaluations, onProgress } = this.settings;
    const { seconds, iterations, innerIterations } = this;
    if (onProgress && seconds - this.#reported >= PROGRESS_SECONDS) {
      this.#reported = seconds;
      onProgress({ iterations, innerIterations, seconds });
    }
    if (signal?.aborted) return 'aborted';
    if (seconds >= timeLimit) return 'time-limit';
    return innerIterations >= maxInnerIterations || this.evaluations > maxEvaluations ? 'iteration-limit' : undefined;
  }

  /** The limit that forbids another subproblem. */
  exhausted(): Status | undefined {
    return this.spent() ?? (this.iterations >= this.settings.maxIterations ? 'iteration-limit' : undefined);
  }
}
