import type { Job, Outcome } from '../src/index.js';

export async function all<Entry>(stream: AsyncIterable<Entry>): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const entry of stream) entries.push(entry);
  return entries;
}

export const exported = (name: string, parameters?: Job['parameters']): Job => ({
  problem: { module: new URL('modules/problems.js', import.meta.url), export: name },
  parameters,
});

/** Jobs whose solutions are 1, 2, 1 and 3. The second and the fourth meet the fault that the job before has left. */
export const withLateFaults = (fault: string): Job[] =>
  [2, 3].flatMap((target) => [exported('leaves', { fault }), exported('waits', { target })]);

/** The greatest sum within a ball of squared radius r is √(n·r). */
export const ball = {
  parameters: { n: 2, r: 1 },
  variables: { x: { size: 'n' } },
  maximize: 'sum(x)',
  constraints: { ball: 'sum(x^2) <= r' },
};

/** Its solution is each target moved towards 0 by the weight, and 0 if that is nearer. */
export const lasso = {
  parameters: { weight: 1, target: [3, -0.5, 1.5] },
  variables: { w: { size: 3 } },
  minimize: 'sum((w - target)^2) / 2 + weight * sum(abs(w))',
};

/** All of the outcomes but their clock readings. */
export const timeless = (outcomes: readonly Outcome[]): string =>
  JSON.stringify(outcomes, (key, value) => (key === 'seconds' ? undefined : value));
