import type { StatedBounds, StatedData } from '@alm/graph';
import { spread, type Tensor } from '../language/tensor.js';
import type { Stated } from './constraints.js';
import { flatIndex, type Declared } from './variables.js';

type Bounded = Readonly<Partial<Record<'lower' | 'upper', Tensor>>>;

const boundsAt = ({ lower, upper }: Bounded, i: number): StatedBounds => [
  lower && spread(lower, i),
  upper && spread(upper, i),
];

/** The formulas behind the bounds of each entry of x and of each row, which certified bounds must allow for. */
export function statedBounds(
  variables: readonly Declared[],
  constraints: readonly Stated[],
): Pick<StatedData, 'variables' | 'rows'> {
  return {
    variables: variables.flatMap((variable) =>
      Array.from({ length: variable.count }, (_, i) => boundsAt(variable, flatIndex(variable.group, i))),
    ),
    rows: constraints.flatMap((stated) => stated.rows.map((_, i) => boundsAt(stated, i))),
  };
}
