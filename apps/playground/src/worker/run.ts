import type { Iteration, Progress, Result } from '@alm/core';
import { traceOfProblem, type Trace } from '@alm/report';
import { iterate, solveAsync } from '@alm/solver';
import type { Setup } from '../setup.js';
import { optionsOf, problemOf } from './compose.js';
import { outlineOf, type Outline } from './outline.js';
import { resumption, type Earlier } from './resumption.js';

/** What a run has to add to what the page already knows. */
export interface News {
  readonly outline?: Outline;
  readonly trace?: Trace;
  /** It takes the place of the iterations so far. */
  readonly history?: readonly Iteration[];
  readonly iterations?: Iteration[];
  readonly progress?: Progress;
  readonly result?: Result;
}

type Tell = (news: News) => void;

/** A run that goes one outer iteration at a time. The solver's clock runs on between them, so the pauses are taken off. */
interface Stepped {
  readonly steps: Generator<Iteration, Result, void>;
  readonly history: Iteration[];
  tell: Tell;
  pausedSeconds: number;
  pausedAt?: number;
}

/** A worker has one run at a time. */
let controller = new AbortController();
let stepped: Stepped | undefined;

/** Solves to the end, or goes on from an `earlier` stop. `solveAsync` lets messages in meanwhile, so `abort` can reach it. */
export async function run({ earlier, ...setup }: Setup & { earlier?: Earlier }, tell: Tell): Promise<News> {
  const problem = begin(setup, tell);
  const { options, kept, innerIterations, seconds, begun } = resumption(optionsOf(setup, problem), earlier);
  const countedOn = <Work extends Progress>(work: Work): Work => ({
    ...work,
    iterations: work.iterations + kept.length,
    innerIterations: work.innerIterations + innerIterations,
    seconds: work.seconds + seconds,
  });
  const following = (iteration: Iteration, first: boolean): Iteration => ({
    ...iteration,
    innerIterations: iteration.innerIterations + (first ? begun : 0),
    seconds: iteration.seconds + seconds,
  });
  tell({ history: kept });
  const untold: Iteration[] = [];
  let count = 0;
  const result = await solveAsync(problem, {
    ...options,
    signal: controller.signal,
    onIteration: (iteration) => untold.push(following(iteration, count++ === 0)),
    onProgress: (progress) => tell({ progress: countedOn(progress), iterations: untold.splice(0) }),
  });
  const history = [...kept, ...result.history.map((iteration, n) => following(iteration, n === 0))];
  return { result: { ...countedOn(result), history } };
}

/** One outer iteration: the first of a new run if given a set-up, and otherwise the next. */
export function step(setup: Setup | undefined, tell: Tell): News {
  if (setup) {
    const problem = begin(setup, tell);
    const onProgress = (progress: Progress): void => stepped?.tell({ progress: withoutPauses(progress, stepped) });
    const steps = iterate(problem, { ...optionsOf(setup, problem), signal: controller.signal, onProgress });
    stepped = { steps, history: [], tell, pausedSeconds: 0 };
  }
  const current = stepped;
  if (!current) return {};
  current.tell = tell;
  if (current.pausedAt !== undefined) current.pausedSeconds += (performance.now() - current.pausedAt) / 1000;
  const next = current.steps.next();
  current.pausedAt = performance.now();
  if (next.done) {
    stepped = undefined;
    return { result: { ...withoutPauses(next.value, current), history: timed(next.value.history, current) } };
  }
  const iteration = withoutPauses(next.value, current);
  current.history.push(iteration);
  return { iterations: [iteration] };
}

/** Ends the run. A stepped one gives its result here, and any other as the answer to `run`. */
export function abort(): News {
  controller.abort();
  let news: News = {};
  while (stepped) news = step(undefined, () => {});
  return news;
}

function withoutPauses<Timed extends { readonly seconds: number }>(timed: Timed, { pausedSeconds }: Stepped): Timed {
  return { ...timed, seconds: timed.seconds - pausedSeconds };
}

/** Each iteration has the pauses before it taken off, and not the later ones. */
const timed = (history: readonly Iteration[], current: Stepped): Iteration[] =>
  history.map((iteration, n) => ({
    ...iteration,
    seconds: (current.history[n] ?? withoutPauses(iteration, current)).seconds,
  }));

function begin(setup: Setup, tell: Tell): ReturnType<typeof problemOf> {
  stepped?.steps.return(undefined as never);
  [stepped, controller] = [undefined, new AbortController()];
  const problem = problemOf(setup);
  tell({ outline: outlineOf(problem), trace: traceOfProblem(problem) });
  return problem;
}
