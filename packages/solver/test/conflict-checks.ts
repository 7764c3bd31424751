import type { Result } from '@alm/core';
import { expect } from 'vitest';

/** The members of a result's conflict, as in `limit[2] upper`, each with its shortfall. */
export function shortfallsOf({ status, conflict, warnings }: Result<unknown, unknown>): Record<string, unknown> {
  expect([status, warnings]).toEqual(['infeasible', []]);
  return Object.fromEntries(
    (conflict?.members ?? []).map(({ name, index, side, shortfall }) => [
      `${name}${index.length ? `[${index.join()}]` : ''} ${side ?? 'cone'}`,
      shortfall,
    ]),
  );
}

/** Matches a number to a relative accuracy. */
export const near = (value: number, accuracy = 1e-4): unknown =>
  expect.toSatisfy((found: number) => Math.abs(found - value) <= accuracy * Math.abs(value), `near ${value}`);

/** Whether some x has a·x ≤ b for every row [...a, b], by Fourier–Motzkin elimination, which is exact for small integers. */
export function holds(rows: readonly number[][]): boolean {
  if (rows.every((row) => row.length === 1)) return rows.every(([b]) => b >= 0);
  const [above, below] = [rows.filter(([a]) => a > 0), rows.filter(([a]) => a < 0)];
  const pairs = above.flatMap((p) => below.map((q) => p.map((value, j) => p[0] * q[j] - q[0] * value)));
  return holds([...rows.filter(([a]) => a === 0), ...pairs].map((row) => row.slice(1)));
}
