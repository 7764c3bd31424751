import type { Iteration, Progress, Result } from '@alm/core';
import { iterate, solveAsync } from '@alm/solver';
import type { Setup } from '../setup.js';
import { optionsOf, problemOf } from './compose.js';
import { outlineOf, type Outline } from './outline.js';

/** What a run has to add to what the page already knows. */
export interface News {
  readonly outline?: Outline;
  readonly iterations?: Iteration[];
  readonly progress?: Progress;
  readonly result?: Result;
}

/** A worker has one run at a time. */
let controller = new AbortController();
let steps: Generator<Iteration, Result, void> | undefined;

/** Solves to the end. `solveAsync` lets messages in meanwhile, so `abort` can reach it. */
export async function run(setup: Setup, tell: (news: News) => void): Promise<News> {
  const problem = begin(setup, tell);
  const untold: Iteration[] = [];
  const result = await solveAsync(problem, {
    ...optionsOf(setup, problem),
    signal: controller.signal,
    onIteration: (iteration) => untold.push(iteration),
    onProgress: (progress) => tell({ progress, iterations: untold.splice(0) }),
  });
  return { result };
}

/** One outer iteration: the first of a new run if given a set-up, and otherwise the next. */
export function step(setup: Setup | undefined, tell: (news: News) => void): News {
  if (setup) {
    const problem = begin(setup, tell);
    const onProgress = (progress: Progress): void => tell({ progress });
    steps = iterate(problem, { ...optionsOf(setup, problem), signal: controller.signal, onProgress });
  }
  const next = steps?.next();
  if (!next) return {};
  if (!next.done) return { iterations: [next.value] };
  steps = undefined;
  return { result: next.value };
}

/** Ends the run. A stepped one gives its result here, and any other as the answer to `run`. */
export function abort(): News {
  controller.abort();
  let news: News = {};
  while (steps) news = step(undefined, () => {});
  return news;
}

function begin(setup: Setup, tell: (news: News) => void): ReturnType<typeof problemOf> {
  steps?.return(undefined as never);
  [steps, controller] = [undefined, new AbortController()];
  const problem = problemOf(setup);
  tell({ outline: outlineOf(problem) });
  return problem;
}
