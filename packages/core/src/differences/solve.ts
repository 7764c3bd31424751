import { during } from '../checkpoint.js';
import type { Problem } from '../contracts/problem.js';
import { nearest, readFunctionsWith, type Functions } from '../functions/from-functions.js';
import type { FunctionProblem } from '../functions/types.js';
import type { solveAsWritten } from '../method/run.js';
import { RunState } from '../method/state.js';
import { isFlat } from '../solver.js';
import { Memory } from './memory.js';
import { partsOf } from './parts.js';
import { functionsBehind, jointProblem } from './problem.js';
import type { Sampler } from './sampler.js';
import { PatternChanged } from './sparsity.js';
import { denseStructure, findStructure, samplerOf, statedPatterns, type Structure } from './structure.js';

type Steps = ReturnType<typeof solveAsWritten>;

/** A whole solve by `solveFlat`. Plain functions get their patterns first, and a new beginning if one proves wrong. */
export function* solveFunctions(
  run: RunState,
  problem: Problem | FunctionProblem,
  solveFlat: (run: RunState, problem: Problem) => Steps,
): Steps {
  const functions = isFlat(problem) ? functionsBehind(problem) : readFunctionsWith(run.parts.registry, problem);
  const whole = functions
    ? { parts: [{ key: problem, functions }], join: ([only]: readonly Problem[]) => only }
    : partsOf(problem as Problem);
  if (!whole) return yield* solveFlat(run, problem as Problem);

  const { parts, settings, budget } = run;
  if (!functions) (problem as Problem).forget?.();
  // A result cannot stand for each of several parts.
  const warmStart = functions ? settings.warmStart : settings.warmStart && {};
  const prepared = whole.parts.map(({ key, functions }) => {
    const sampler = samplerOf(functions);
    const memory = Memory.of(key, functions, warmStart);
    const structure = structureFor(run, functions, sampler, memory);
    return { memory, joint: () => jointProblem(functions, sampler, structure, true) };
  });
  const [{ memory }] = prepared;
  for (let attempt = run; ;) {
    attempt.scaledAgain = memory?.scaled;
    attempt.keepsScales = memory !== undefined;
    try {
      const result = yield* solveFlat(attempt, whole.join(prepared.map(({ joint }) => joint())));
      if (functions && warmStart) memory?.followWith(result);
      return result;
    } catch (error) {
      if (!(error instanceof PatternChanged)) throw error;
      // Every point so far was assessed with derivatives that had passed the check.
      const { history, best, restarts } = attempt;
      attempt = new RunState(parts, settings, budget);
      for (const iteration of history) attempt.history.push(iteration);
      attempt.best = best;
      attempt.restarts = restarts + 1;
    }
  }
}

function structureFor({ parts, budget }: RunState, functions: Functions, sampler: Sampler, memory?: Memory): Structure {
  const stated = functions.pieces.map(statedPatterns);
  if (memory?.structure) return memory.structure;
  const formsHessian = parts.inner.some((inner) => !inner.matrixFree);
  try {
    const x = nearest(functions, functions.start);
    const structure = during(budget.check, () => findStructure(functions, sampler, stated, x, formsHessian));
    if (memory) memory.structure = structure;
    return structure;
  } catch (error) {
    // The solve meets the same limit at once, and reports it.
    return budget.recover(error, () => denseStructure(sampler));
  }
}
