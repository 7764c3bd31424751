import type { SolveOptions } from '../contracts/result.js';
import type { Factor } from '../contracts/semidefinite.js';
import { readWarmStart } from '../method/warm-start.js';
import type { LinearProblem } from './linear.js';
import { factorNames } from './result.js';
import type { ScaledProgram } from './scaled.js';
import type { Restatement } from './standard.js';

/** The multipliers and the factor of the scaled standard form, as far as a warm start gives them. */
export function warmStandard(
  linear: LinearProblem,
  restatement: Restatement,
  { factorUnits, rowUnits, objectiveUnit }: ScaledProgram,
  { x, values, factors }: NonNullable<SolveOptions['warmStart']>,
  warnings: string[],
): { warm?: Float64Array; guess?: Factor } {
  const { dual, corners } = restatement;
  const point = readWarmStart(linear.problem, 0, { x, values }, warnings).x;
  const warm = dual ? point.map((value, k) => (value * rowUnits[k]) / objectiveUnit) : undefined;

  const named = (dual ? factors?.multipliers : factors?.values) ?? {};
  const given = factorNames(linear, dual).flatMap((name, k) => {
    const rows = name !== undefined && Object.hasOwn(named, name) ? named[name] : undefined;
    const fits = (row: number[]): boolean => row?.length === rows?.[0].length && row.every(Number.isFinite);
    return rows?.length === linear.blocks[k].matrix?.order && rows?.every(fits) ? [{ rows, corner: corners[k] }] : [];
  });
  const rank = given.reduce((most, { rows }) => Math.max(most, rows[0].length), 0);
  if (rank === 0) return { warm };
  const entries = new Float64Array(factorUnits.length * rank);
  for (const { rows, corner } of given) {
    rows.forEach((row, i) =>
      row.forEach((value, k) => (entries[(corner + i) * rank + k] = value / factorUnits[corner + i])),
    );
  }
  return { warm, guess: { rank, entries } };
}
