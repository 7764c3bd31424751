// Θ along growing c. To a tolerance, a Θ that reaches f* looks like one that only tends to it, but it gets there abruptly.
import { largest } from '@alm/core';
import { ascend } from './ascent.js';
import { rungAt, type Rung } from './rung.js';
import type { Primal, Study } from './study.js';

/** Values of Θ, in the order of c. */
export interface Ladder {
  readonly rungs: Rung[];
  /** Θ reached f* at the last rung, and did not merely tend to it. */
  readonly exact: boolean;
  /** It came within the tolerance only because λ is huge. */
  readonly diverges?: boolean;
}

/** The values of c that are tried, each ten times the last. */
const FIRST_PENALTY = 1;
const RUNGS = 9;
/** If the first is enough, smaller ones are tried down to this, since the units of G may have made it a large one. */
export const LEAST_PENALTY = 1e-5;
/** If Θ only tends to f*, a tenfold c cuts the deficit about tenfold. One that closes cuts it by more than this. */
const ABRUPT = 100;
/** A search may miss a basin that is one tolerance deep, so a deficit counts as at least this share of one. */
const UNSEEN = 0.3;
/** A large λ is cut by this factor at a time, to see whether Θ only tends to f* as λ grows. */
const RETREAT = 4;

/** Raises c at one λ until Θ(λ, c) reaches f*. Smaller values of c than the first are tried down to `least`. */
export function climb(study: Study, primal: Primal, lambda: Float64Array, least = LEAST_PENALTY): Ladder {
  const late = (): boolean => study.secondsLeft === 0;
  return climbBy(study, primal, (c) => rungAt(study, primal, lambda, c), least, late);
}

/** The same with the best λ for each c, in `share` of the time left: the augmented dual problem itself. */
export function climbDual(study: Study, primal: Primal, start: Float64Array, share: number, least: number): Ladder {
  const late = study.timer(share);
  const next = (c: number, from?: Rung): Rung => {
    const summit = ascend(study, primal, from && from.theta.estimate > -Infinity ? from.lambda : start, c, late);
    return summit.closes
      ? { ...summit, deficit: Math.max(summit.deficit, UNSEEN * study.accuracy(primal.estimate)) }
      : summit;
  };
  return climbBy(study, primal, next, least, late);
}

function climbBy(
  study: Study,
  primal: Primal,
  next: (c: number, from?: Rung) => Rung,
  least: number,
  late: () => boolean,
): Ladder {
  let last = next(FIRST_PENALTY);
  const rungs = [last];
  while (!last.closes && rungs.length < RUNGS && !late()) rungs.push((last = next(10 * last.c, last)));
  if (!last.closes) return { rungs, exact: false };
  if (isLimitInLambda(study, primal, last)) return { rungs, exact: false, diverges: true };
  for (let k = 1; rungs[0].closes && FIRST_PENALTY / 10 ** k >= least && !late(); k++)
    rungs.unshift(next(FIRST_PENALTY / 10 ** k, rungs[0]));
  const first = rungs.findIndex(({ closes }) => closes);
  return { rungs, exact: first === 0 || isAbrupt(rungs[first - 1], rungs[first]) };
}

const isAbrupt = (short: Rung, closing: Rung): boolean => ABRUPT * closing.deficit <= short.deficit;

/** Whether Θ is near f* only in the limit of a growing λ, as where no Lagrange multiplier exists. */
export function isLimitInLambda(study: Study, primal: Primal, rung: Rung): boolean {
  for (let closing = rung; largest(closing.lambda) > Math.max(1, rung.c) && study.secondsLeft > 0;) {
    const smaller = rungAt(
      study,
      primal,
      closing.lambda.map((entry) => entry / RETREAT),
      rung.c,
    );
    if (!smaller.closes) return !isAbrupt(smaller, closing);
    closing = smaller;
  }
  return false;
}

/** The rung with the highest Θ, the last of those that tie. */
export const highest = (rungs: readonly Rung[]): Rung =>
  rungs.reduce((top, rung) => (rung.theta.estimate < top.theta.estimate && !rung.closes ? top : rung));
