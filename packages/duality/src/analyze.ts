import type { Finding } from '@alm/core';
import { inquire, type Inquiry } from './gap.js';
import { citing, hypothesesOf, isSmooth, lacking, listed, shown } from './hypotheses.js';
import { ADVICE, findingsOf } from './run-findings.js';
import { allowance, provesClosed } from './rung.js';
import { disjointOptima } from './saddle.js';
import { convexityOf } from './structure.js';
import type { Study } from './study.js';
import type { Analysis } from './types.js';

/** So many values of c must have been tried before their failure suggests anything. */
const FEWEST_RUNGS = 4;
/** If the last tenfold c has left this share of the deficit, then Θ does not tend to f*. */
const LEVEL = 0.9;

export function analyze(study: Study): Analysis {
  const inquiry = inquire(study, true);
  const { report } = inquiry;
  const convex = convexityOf(study.lagrangian);
  const findings = [...verdicts(study, inquiry, convex !== undefined)];
  if (!report.hypotheses.applies) {
    findings.push({
      code: 'missing-axiom',
      message: `${lacking(report.hypotheses)} Θ* is bounded only by the values of Θ that were worked out.`,
      advice:
        report.hypotheses.unchecked?.length === report.hypotheses.missing.length
          ? 'Test the Φ with the axiom checker, and list in its `axioms` those that you can prove.'
          : 'Use a Φ with these axioms, such as hpr or a penalized one.',
      evidence: { missing: report.hypotheses.missing },
      certified: false,
    });
  }
  return { ...report, certified: report.primal.converged && report.dual.converged, convex, findings };
}

function* verdicts(study: Study, inquiry: Inquiry, convex: boolean): Generator<Finding> {
  const { primal, escape } = inquiry;
  const seen = findingsOf(study.lagrangian, primal.run);
  const fromRun = (code: Finding['code']): Finding[] => seen.filter((finding) => finding.code === code);
  if (escape) return yield gapFinding(study, inquiry);
  if (!Number.isFinite(primal.estimate)) {
    if (primal.lower < Infinity) return yield* seen;
    const [local] = fromRun('locally-infeasible');
    const message = `No point of the box meets the constraints.${local ? ` ${local.message}` : ''}`;
    const advice = 'Check the constraints and the bounds.';
    return yield { code: 'locally-infeasible', message, advice, evidence: local?.evidence ?? {}, certified: true };
  }
  if (!primal.rigorous) yield* fromRun('duality-gap');
  // What one local solve has met matters only if it ended at the best point.
  const [best] = primal.solutions;
  const degenerate = findingsOf(study.lagrangian, best ?? primal.run).filter(({ code }) => code === 'no-multiplier');
  yield* degenerate;
  const verdict = dualSolution(study, inquiry, convex, degenerate.length > 0);
  if (verdict) yield verdict;
}

function gapFinding({ lagrangian, sense }: Study, { escape, report }: Inquiry): Finding {
  const { relaxation = [], xNorm = [], objective = [] } = escape ?? {};
  const [primal, dual] = [report.primal.estimate, report.dual.estimate];
  return citing(hypothesesOf(lagrangian, 'Corollary 1'), {
    code: 'duality-gap',
    message: `As the allowed violation falls to ${shown(relaxation[relaxation.length - 1])}, the best points run off to a size of ${shown(xNorm[xNorm.length - 1])}, with an objective near ${shown(dual)}. The best feasible point has ${shown(primal)}, which suggests a duality gap of about ${shown(Math.abs(primal - dual))}.`,
    advice: ADVICE.gap,
    evidence: { relaxation, xNorm, objective: objective.map((value) => sense * value), primal },
    certified: false,
  });
}

function dualSolution(study: Study, inquiry: Inquiry, convex: boolean, degenerate: boolean): Finding | undefined {
  const { lagrangian, sense } = study;
  const { primal, rungs, exact, diverges } = inquiry;
  const last = rungs.at(-1);
  if (!last || last.deficit < -allowance(study, primal) || (degenerate && isSmooth(lagrangian))) return undefined;
  const lambda = lagrangian.toRows(last.lambda);
  const levels =
    rungs.length >= FEWEST_RUNGS && !last.closes && !(last.deficit < LEVEL * rungs[rungs.length - 2].deficit);
  const pair = !convex && !levels && disjointOptima(study, primal);
  if (pair) {
    const x = pair.map((result) => result.x);
    const multipliers = pair.map((result) => lagrangian.toRows(lagrangian.fromResult(result.multipliers)));
    return citing(hypothesesOf(lagrangian, 'Corollary 5'), {
      code: 'no-dual-solution',
      message: `The optima ${x.map(listed).join(' and ')} have different multipliers, ${multipliers.map(listed).join(' and ')}, so no λ suits both (Remark 16). With global subproblems, c or λ grows without bound.`,
      advice: ADVICE.noSolution,
      evidence: { x, multipliers },
      certified: false,
    });
  }
  if (exact) {
    // (A1) bounds ℒ at the solution by f for every λ, and (A7) carries the bound on Θ to larger c.
    const certified = provesClosed(study, primal, last) && inquiry.report.gap.certified;
    const onwards = hypothesesOf(lagrangian, 'Proposition 3').applies;
    const always = hypothesesOf(lagrangian, 'Corollary 8');
    const anyPenalty = convex && always.applies;
    return citing(anyPenalty ? always : hypothesesOf(lagrangian, 'Theorem 4'), {
      code: 'saddle-point',
      message: `The solution and λ = ${listed(lambda)} ${certified ? 'are' : 'appear to be'} a global saddle point, to within ${shown(allowance(study, primal), 1)}, for c ${onwards ? '≥' : '='} ${last.c}.`,
      advice: `The method can converge with ${anyPenalty ? 'any fixed c, as the problem is convex' : 'a bounded c'}, and the multipliers can be trusted.`,
      evidence: { x: Array.from(primal.best?.x ?? []), lambda, c: last.c, theta: sense * last.theta.estimate },
      certified,
    });
  }
  const evidence = { lambda, c: rungs.map(({ c }) => c), theta: rungs.map(({ theta }) => sense * theta.estimate) };
  const noSolution = (seen: string): Finding =>
    citing(hypothesesOf(lagrangian, 'Proposition 4'), {
      code: 'no-dual-solution',
      message: `${seen} That suggests that the dual problem has no solution.`,
      advice: ADVICE.noSolution,
      evidence,
      certified: false,
    });
  if (diverges) return noSolution(`Θ nears the optimal value only as λ grows, here to ${listed(lambda)}.`);
  if (rungs.length < FEWEST_RUNGS) return undefined;
  if (last.theta.estimate === -Infinity) {
    const message = `ℒ falls without bound for every λ and c tried, with c up to ${shown(last.c)}.`;
    return {
      code: 'subproblem-unbounded',
      message,
      advice: ADVICE.unbounded,
      theorem: 'Assumption (B1)',
      evidence,
      certified: rungs.every(({ theta }) => theta.rigorous && theta.upper === -Infinity),
    };
  }
  const short = rungs.findLast(({ closes }) => !closes) ?? last;
  const seen = `At the best λ found, ${listed(lagrangian.toRows(short.lambda))}, Θ is still ${shown(short.deficit)} ${sense > 0 ? 'short of' : 'above'} the optimal value at c = ${shown(short.c)}.`;
  if (!levels) return noSolution(seen);
  if (inquiry.report.gap.upper === 0) return undefined;
  return {
    code: 'duality-gap',
    message: `${seen} A larger c does not help, which suggests a duality gap of that size.`,
    advice: inquiry.report.hypotheses.applies ? ADVICE.jump : ADVICE.weak,
    evidence,
    certified: false,
  };
}
