import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Run } from '../use-run.js';
import { useTask } from '../use-task.js';

/** Why a run with the typed Φ may have failed. It shows nothing for any other run. */
export function TypedPhiAdvice({ run }: { run: Run }): VNode | null {
  const { result } = run;
  const failed = result?.phi.includes('typed') && !['optimal', 'aborted'].includes(result.status);
  return failed ? <Advice run={run} /> : null;
}

function Advice({ run: { setup } }: { run: Run }): VNode | null {
  const input = useMemo(() => ({ ...setup, lambda: 1, penalties: [] }), [setup]);
  const { value } = useTask('graphs', input, setup);
  if (!value) return null;
  return <p class="notice">{value.hazard ?? 'The typed Φ may be the cause. Try a Φ shows which axioms it fails.'}</p>;
}
