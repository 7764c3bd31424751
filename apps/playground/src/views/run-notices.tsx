import type { Result } from '@alm/core';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Run } from '../use-run.js';
import { TypedPhiAdvice } from './phi-advice.js';
import { Standing } from './result.js';

/** How a run ended, unless it was with a solution. */
export function Failure({ run }: { run: Run }): VNode | null {
  if (!run.fault && (!run.result || run.result.status === 'optimal')) return null;
  return (
    <>
      <Standing run={run} />
      <TypedPhiAdvice run={run} />
    </>
  );
}

export function Warnings({ warnings = [] }: { warnings?: readonly string[] }): VNode {
  return (
    <>
      {warnings.map((warning) => (
        <p class="notice">{warning}</p>
      ))}
    </>
  );
}

/** What a worker needs of a run's solution, if it has one. */
export function useSolution({ result }: Run): Pick<Result, 'x' | 'multipliers'> | undefined {
  return useMemo(
    () => (result?.status === 'optimal' ? { x: result.x, multipliers: result.multipliers } : undefined),
    [result],
  );
}
