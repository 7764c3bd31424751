import { inquire } from '../gap.js';
import type { Study } from '../study.js';
import type { RunCheck, RunOptions, TheoremCheck } from '../types.js';
import { assumptionsOf, axiomsFor } from './assumptions.js';
import { CONCLUSIONS, type Conclusion, type Evidence } from './conclusions.js';
import { observe, runMethod } from './observe.js';

/** The shares of the time limit for the run, and for f* and Θ*. The rest goes to the values of Θ that test the theorems. */
const RUN_SHARE = 0.3;
const INQUIRY_SHARE = 0.5;

/** Runs the method, and sets its end against each theorem. */
export function checkRun(study: Study, options: RunOptions): RunCheck {
  const made = runMethod(study, options, RUN_SHARE);
  const inquiry = inquire(study.part(INQUIRY_SHARE));
  const { primal, dual } = inquiry.report;
  const run = observe(study, inquiry.primal, made, options);
  const common = { result: made.result, primal, dual };
  if (!run) {
    const message = 'The run finished no iteration.';
    const theorems = CONCLUSIONS.map(({ theorem, says }): TheoremCheck => ({
      theorem,
      says,
      verdict: 'undecided',
      hypotheses: [],
      failed: [],
      message,
    }));
    return { ...common, epsilon: NaN, theorems };
  }
  const assumptions = assumptionsOf(study, inquiry.primal, run);
  const theorems = CONCLUSIONS.map((conclusion): TheoremCheck => {
    const { theorem, says, assumes } = conclusion;
    const hypotheses = [
      axiomsFor(study.lagrangian, theorem),
      ...assumes.map((name) => ({ name, ...assumptions[name] })),
    ];
    const failed = hypotheses.filter(({ holds }) => holds === false).map(({ name }) => name);
    return { theorem, says, hypotheses, failed, ...judge(conclusion, { study, inquiry, run }, hypotheses) };
  });
  return { ...common, epsilon: run.epsilon, theorems };
}

function judge(
  conclusion: Conclusion,
  evidence: Evidence,
  hypotheses: TheoremCheck['hypotheses'],
): Pick<TheoremCheck, 'verdict' | 'message'> {
  const { run, inquiry } = evidence;
  const those = (holds: boolean | undefined): string =>
    hypotheses.flatMap((hypothesis) => (hypothesis.holds === holds ? [hypothesis.says] : [])).join(' ');
  const [broken, open] = [those(false), those(undefined)];
  const vacuous = conclusion.vacuous(evidence);
  if (vacuous) return { verdict: 'vacuous', message: `${vacuous} ${broken}`.trimEnd() };
  const faults = conclusion.faults(evidence).filter((fault) => fault !== false);
  if (faults.length === 0) {
    const message = broken
      ? `The conclusion holds, though it is not promised. ${broken}`
      : `The conclusion holds. ${open}`;
    return { verdict: 'holds', message: message.trimEnd() };
  }
  const seen = faults.filter(Boolean).join(', and ');
  if (!seen) return { verdict: 'undecided', message: inquiry.report.dual.note ?? 'f* or Θ* is not known.' };
  if (!run.settled) return { verdict: 'undecided', message: `The run was cut short while it still moved: ${seen}.` };
  const cause =
    broken ||
    (open && `No hypothesis is seen to fail, but not all are proved. ${open}`) ||
    'Every hypothesis appears to hold, so the run may have ended far from its limit, or Φ may claim an axiom that it lacks.';
  return { verdict: 'fails', message: `At the end of the run, ${seen}. ${cause}` };
}
