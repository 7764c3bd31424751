// Finite differences of re-solves, against which the sensitivities are checked.
import type { Result, Sensitivity } from '@alm/core';
import { solve, type Model } from '../src/index.js';

export const flat = (value: unknown): number[] => [value].flat(Infinity) as number[];

export interface Case {
  /** It has the parameter p. */
  readonly model: Model;
  /** The natural size of p, of the objective, and of each variable and multiplier by name. Default 1. */
  readonly units?: Record<string, number>;
}

/** `smooth` if the re-solves to both sides give one slope. `error` is the largest among the numbers that were given. */
export interface Verdict {
  readonly sensitivity: Sensitivity;
  readonly smooth: boolean;
  readonly error: number;
}

const STEP = 1e-3;

function shifted(value: unknown, change: () => number): unknown {
  return Array.isArray(value) ? value.map((each) => shifted(each, change)) : (value as number) + change();
}

/** Compares along one random direction of p. */
export function compare({ model, units = {} }: Case, random: () => number): Verdict | undefined {
  const p = model.parameters?.p;
  const direction = flat(p).map(() => (units.p ?? 1) * (random() < 0.5 ? -1 : 1) * (0.5 + random() / 2));
  const [behind, centre, ahead] = [-STEP, 0, STEP].map((t) => {
    let k = 0;
    const parameters = { ...model.parameters, p: shifted(p, () => t * direction[k++]) as number };
    return solve({ ...model, parameters } as Model, { tolerance: 1e-10 }) as Result;
  });
  const { status, sensitivities } = solve(model, { sensitivities: ['p'] });
  if (status !== 'optimal' || [behind, centre, ahead].some((each) => each.status !== 'optimal')) return undefined;
  const sensitivity = sensitivities?.p as Sensitivity;
  let [smooth, error] = [true, 0];
  function check(read: (result: Result) => unknown[], given: unknown[], units: number[]): void {
    const [a, b, c] = [behind, centre, ahead].map((result) => read(result).map(flat));
    given.forEach((derivative, part) => {
      const slopes = b[part].map((_, i) => (c[part][i] - a[part][i]) / (2 * STEP));
      const size = Math.max(...slopes.map(Math.abs), ...b[part].map(Math.abs), units[part]);
      const numbers = derivative === undefined ? undefined : flat(derivative);
      slopes.forEach((slope, i) => {
        smooth &&= Math.abs(c[part][i] - 2 * b[part][i] + a[part][i]) / STEP <= 0.02 * size;
        if (!numbers) return;
        const along = direction.reduce((sum, share, k) => sum + share * numbers[k * slopes.length + i], 0);
        error = Math.max(error, Math.abs(along - slope) / size || 0, Number.isFinite(along) ? 0 : Infinity);
      });
    });
  }
  check((result) => [result.objective], [sensitivity.objective], [units.objective ?? 1]);
  for (const key of ['values', 'multipliers'] as const) {
    const names = Object.keys(centre[key]);
    check(
      (result) => names.map((name) => result[key][name]),
      names.map((name) => sensitivity[key]?.[name]),
      names.map((name) => units[name] ?? 1),
    );
  }
  return { sensitivity, smooth, error };
}
