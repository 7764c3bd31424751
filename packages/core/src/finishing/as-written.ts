import type { Polish } from '../contracts/polish.js';
import type { Problem } from '../contracts/problem.js';
import type { Iteration, Result } from '../contracts/result.js';
import { Evaluator } from '../form/evaluator.js';
import { layOut } from '../form/layout.js';
import { attempts, firstBeginning } from '../method/run.js';
import type { RunState } from '../method/state.js';
import { report, reportUndefined, shownPoint } from '../result/report.js';
import { finish } from './finish.js';

/** Like `solveAsWritten`, with a finished result. It stands apart so that the smallest solver carries none of that. */
export function* solveAndFinish(
  run: RunState,
  problem: Problem,
  polish?: Polish,
): Generator<Iteration | void, Result, void> {
  const layout = layOut(problem, run.parts);
  const evaluator = new Evaluator(problem, layout.sourceRows);
  const first = firstBeginning(problem, layout, run.settings);
  const ending = yield* attempts(run, evaluator, layout, first);
  if (!ending) return reportUndefined(run, evaluator, layout, first.x);
  const solution = shownPoint(run, ending);
  return finish(run, report(run, ending), { stated: solution.formulation, solution }, polish);
}
