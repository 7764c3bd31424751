import type { Iteration, Result } from '@alm/core';
import { entryNamesOf, inResultUnits, quantities, type Trace } from '@alm/report';
import { useMemo } from 'preact/hooks';
import type { Run } from './use-run.js';

/** A constraint row as the page shows it. */
export interface Row {
  readonly name: string;
  /** Its λ times this is in the units of the multiplier in Result. Packed matrices and weights make them differ. */
  readonly lambdaUnit: number;
  /** A shift p of the row times this is the shift of the entry that it stands for. */
  readonly shiftUnit: number;
}

export function useRows({ trace = { x: [], lambda: [] }, result }: Run, count: number): Row[] {
  return useMemo(() => {
    const names = trace.lambda.length > 0 ? trace.lambda : longNames(trace, result);
    const ones = { lambda: new Array<number>(count).fill(1) } as Iteration;
    const unweighted = { ...trace, rows: trace.rows?.map((group) => ({ ...group, weights: undefined })) };
    const [lambda, shift] = [trace, unweighted].map((one) => inResultUnits([ones], one)[0].lambda);
    return Array.from({ length: count }, (_, i) => ({
      name: names[i] ?? `row ${i + 1}`,
      lambdaUnit: lambda?.[i] ?? 1,
      shiftUnit: shift?.[i] ?? 1,
    }));
  }, [trace, result, count]);
}

/** A trace has no names for a long λ. A result has them, and its labels. */
function longNames({ rows = [] }: Trace, result?: Result): string[] {
  const constraints = new Map(result && quantities(result, 'constraints').map((one) => [one.name, one]));
  return rows.flatMap(({ name, shape, packed }) => {
    const constraint = constraints.get(name);
    if (!packed && constraint) return entryNamesOf(constraint);
    const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);
    if (packed) return upTo(shape[0]).flatMap((j) => upTo(shape[0] - j).map((i) => `${name}[${i + j}, ${j}]`));
    return upTo(shape.reduce((a, b) => a * b, 1)).map((i) => `${name}, row ${i + 1}`);
  });
}
