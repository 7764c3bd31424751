import { spawnSync } from 'node:child_process';
import { home } from '../home.js';
import { oneThread } from '../process/command.js';

/** One solve of a problem round a simulation. */
export interface SimulationRun {
  readonly x: number[];
  readonly calls: number;
  readonly steps: number;
  readonly success: boolean;
}

/** SciPy's solves of some cases, from the first interpreter that has it. */
export function solveWithScipy(
  kind: 'tick' | 'calibration',
  setup: object,
  cases: readonly object[],
): { version: string; runs: SimulationRun[] } | undefined {
  return runPython('scipy-peer.py', { kind, setup, cases });
}

/** What a script in `native` prints for this input, both as JSON, or nothing if no interpreter can run it. */
export function runPython<Output>(script: string, job: object): Output | undefined {
  const input = JSON.stringify(job);
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ['/usr/bin/python3', 'python3']) {
    const options = { input, env: oneThread(), encoding: 'utf8', timeout: 600_000 } as const;
    const { status, stdout } = spawnSync(python, [home('native', script)], options);
    if (status === 0) return JSON.parse(stdout);
  }
  return undefined;
}
