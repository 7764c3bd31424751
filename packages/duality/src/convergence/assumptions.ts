// What the convergence theorems ask of the problem and of the run.
import type { Lagrangian } from '@alm/core';
import { risesAboveChord } from '@alm/inner-global';
import { hypothesesOf, lacking, shown } from '../hypotheses.js';
import { convexityOf, isContinuous, isPhiBoundedBelow, projectsBounded } from '../structure.js';
import type { Primal, Study } from '../study.js';
import type { HypothesisCheck } from '../types.js';
import type { Observation } from './observe.js';

export type Assumption = Exclude<HypothesisCheck['name'], 'axioms'>;

type Verdict = Omit<HypothesisCheck, 'name'>;

const met = (says: string): Verdict => ({ holds: true, says });
const failed = (says: string): Verdict => ({ holds: false, says });

/** The axioms that a result asks of Φ. */
export function axiomsFor(lagrangian: Lagrangian, theorem: string): HypothesisCheck {
  const hypotheses = hypothesesOf(lagrangian, theorem, () => projectsBounded(lagrangian));
  const { applies, missing, unchecked } = hypotheses;
  if (applies) return { name: 'axioms', ...met('Φ claims the axioms.') };
  return { name: 'axioms', holds: unchecked?.length === missing.length ? undefined : false, says: lacking(hypotheses) };
}

export function assumptionsOf({ lagrangian }: Study, primal: Primal, run: Observation): Record<Assumption, Verdict> {
  const { last, history, grows, slack } = run;
  const convex = convexityOf(lagrangian);
  const continuous = isContinuous(lagrangian);
  const late = history.slice(history.length >> 1);
  const falls = (k: number): boolean => k > 0 && late[k].c < late[k - 1].c && late[k].c <= history[0].c;
  return {
    feasible: feasibility(primal),
    convex: convex
      ? met(`The problem is ${convex} to be convex.`)
      : risesAboveChord(lagrangian)
        ? failed('The problem is not convex.')
        : { says: 'The problem is not shown to be convex.' },
    continuous: continuous
      ? met('f and G are continuous on Q.')
      : { says: 'f and G are not shown to be continuous on Q.' },
    'phi-bounded': isPhiBoundedBelow(lagrangian, last.lambda, last.c)
      ? met('Φ(G(x), λ, c) is bounded below on Q.')
      : { says: 'Φ(G(x), λ, c) is not shown to be bounded below on Q.' },
    'objective-bounded':
      grows.x && last.objective < -1 / run.tolerance
        ? failed(`f(xₙ) is not bounded: it has reached ${shown(history[history.length - 1].objective)}.`)
        : met('f(xₙ) is bounded.'),
    B1:
      run.epsilon === Infinity
        ? failed(`(B1) fails: ℒ is not bounded below at c = ${shown(last.c)}.`)
        : met('The last subproblems are bounded below.'),
    B2: grows.lambda
      ? failed(
          `(B2) fails: the multipliers keep growing, and have reached ${shown(history[history.length - 1].lambdaNorm)}.`,
        )
      : met('The multipliers are bounded.'),
    B3: vanishing(run),
    B4:
      grows.c && late.some((_, k) => falls(k))
        ? failed('(B4) fails: c grows, but keeps falling back to where it began.')
        : met('c is bounded or tends to infinity.'),
    epsilon:
      run.epsilon <= slack
        ? last.provedError <= slack
          ? met('The last subproblems are solved globally.')
          : { says: 'The last subproblems are not proved to be solved globally.' }
        : {
            holds: run.settled ? false : undefined,
            says: `εₙ does not tend to 0: ℒ(xₙ) is ${shown(run.epsilon)} above its global minimum.`,
          },
  };
}

function feasibility({ lower, upper, estimate }: Primal): Verdict {
  if (lower === Infinity) return failed('No point is feasible.');
  if (estimate === -Infinity) return failed('f* is not finite.');
  return upper < Infinity ? met('f* is finite.') : { says: 'No point is known to be feasible.' };
}

/** (B3): with a bounded c, the violation vanishes, and with bounded multipliers so does Φ. */
function vanishing({ last, grows, settled, tolerance, slack }: Observation): Verdict {
  if (grows.c) return met('c grows, so (B3) asks nothing.');
  const phi = last.value - last.objective;
  const left = !(last.violation <= tolerance)
    ? `the violation is still ${shown(last.violation)}`
    : !grows.lambda && !(Math.abs(phi) <= slack) && `Φ is still ${shown(phi)}`;
  if (!left) return met('The violation and Φ vanish.');
  return settled ? failed(`(B3) fails: c is bounded, and ${left}.`) : { says: `When the run was cut short, ${left}.` };
}
