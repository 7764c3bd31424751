import type { Iteration, Progress, Result, Status } from '@alm/core';
import type { Trace } from '@alm/report';
import { useMemo, useState } from 'preact/hooks';
import { Channel, type Answer, type Fault } from './channel.js';
import type { Setup } from './setup.js';
import type { Outline } from './worker/outline.js';
import type { News } from './worker/run.js';

/** A solve, as far as it has come. */
export interface Run {
  readonly setup: Setup;
  readonly phase: 'running' | 'paused' | 'ended';
  /** It has been asked to stop. */
  readonly stopping?: boolean;
  /** It is paused, was stopped or has reached a limit, and `resume` would take it on from there. */
  readonly resumable?: boolean;
  readonly history: readonly Iteration[];
  readonly outline?: Outline;
  /** How to read the x and λ of the history. */
  readonly trace?: Trace;
  readonly progress?: Progress;
  readonly result?: Result;
  readonly fault?: Fault;
}

export interface Controls {
  solve(setup: Setup): void;
  /** Begins a run if given a set-up, and otherwise goes on with the paused one. */
  step(setup?: Setup): void;
  stop(): void;
  /** Takes a `resumable` run on towards its end, with the set-up that it began with. */
  resume(): void;
}

/** A worker that has not answered a stop within this many milliseconds is in one long step, and is ended. */
const GRACE = 4000;
const CUT_SHORT = { message: 'Stopped in the middle of a step, so there is no result.' };
const UNFINISHED: readonly Status[] = ['aborted', 'iteration-limit', 'time-limit'];

export function useRun(): [Run | undefined, Controls] {
  const [run, setRun] = useState<Run>();
  return [run, useMemo(() => controlsFor(setRun), [])];
}

function controlsFor(show: (run: Run) => void): Controls {
  const channel = new Channel();
  let run: Run | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const hear = (answer: Answer<News>): void => run && show((run = advanced(run, answer)));
  const begin = (next: Omit<Run, 'phase'>): void => {
    clearTimeout(timer);
    if (channel.busy) channel.close();
    show((run = { ...next, phase: 'running' }));
  };
  /** A paused run keeps all its state in the worker, so it is best finished by further steps. */
  const stepToEnd = (answer: Answer<News>): void => {
    hear({ ...answer, done: false });
    if (answer.done && run?.phase === 'running' && !run.stopping) channel.ask('step', undefined, stepToEnd);
  };
  return {
    solve(setup) {
      begin({ setup, history: [] });
      channel.ask('run', setup, hear);
    },
    step(setup) {
      if (setup) begin({ setup, history: [] });
      else hear({ done: false });
      channel.ask('step', setup, hear);
    },
    stop() {
      if (!run || run.phase === 'ended') return;
      show((run = { ...run, stopping: true, resumable: false }));
      channel.ask('abort', undefined, (answer) => answer.value?.result && hear(answer));
      clearTimeout(timer);
      timer = setTimeout(() => {
        if (!channel.busy) return;
        channel.close();
        hear({ done: true, fault: CUT_SHORT });
      }, GRACE);
    },
    resume() {
      if (!run?.resumable) return;
      if (run.phase === 'paused') return stepToEnd({ done: true });
      const { setup, history, outline, trace, result } = run;
      begin({ setup, history, outline, trace });
      channel.ask('run', { ...setup, earlier: { history, result } }, hear);
    },
  };
}

function advanced(run: Run, { done, fault, value: { iterations = [], ...news } = {} }: Answer<News>): Run {
  if (run.phase === 'ended') return run;
  const { result } = news;
  const phase = fault || result ? 'ended' : done ? 'paused' : 'running';
  const before = news.history ?? run.history;
  const history = result?.history ?? (iterations.length > 0 ? [...before, ...iterations] : before);
  const resumable = result
    ? UNFINISHED.includes(result.status)
    : fault
      ? fault === CUT_SHORT && history.at(-1)?.x !== undefined
      : phase === 'paused' && !run.stopping;
  return { ...run, ...news, fault, phase, history, resumable };
}
