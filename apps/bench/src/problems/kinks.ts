import { seededRandom } from '@alm/core';
import type { Model } from '@alm/solver';

/** A model with `abs`, and its two usual restatements: |a| = p + q with a = p − q and p, q ≥ 0, or t with −t ≤ a ≤ t. */
export type Forms = Readonly<Record<'natural' | 'split' | 'bound', Model>>;

/** A regression on a dense matrix with four rows for each column, of which every tenth has an effect. */
export function lasso(rows: number): Forms {
  const random = seededRandom(rows);
  const draw = (): number => 2 * random() - 1;
  const size = Math.ceil(rows / 4);
  const truth = Array.from({ length: size }, (_, j) => (j % 10 === 0 ? 2 * draw() : 0));
  const A = Array.from({ length: rows }, () => truth.map(draw));
  const b = A.map((row) => row.reduce((total, entry, j) => total + entry * truth[j], 0.5 * draw()));
  // The noise correlates with a column by about √rows/6, so this weight leaves nearly all idle columns at 0.
  const parameters = { A, b, weight: 0.5 * Math.sqrt(rows) };
  const misfit = (w: string): string => `0.5 * sum((matmul(A, ${w}) - b)^2)`;
  return {
    natural: { parameters, variables: { w: { size } }, minimize: `${misfit('w')} + weight * sum(abs(w))` },
    split: {
      parameters,
      variables: { p: { size, lower: 0 }, q: { size, lower: 0 } },
      minimize: `${misfit('p - q')} + weight * sum(p + q)`,
    },
    bound: {
      parameters,
      variables: { w: { size }, t: { size } },
      minimize: `${misfit('w')} + weight * sum(t)`,
      constraints: { size: '-t <= w <= t' },
    },
  };
}

/** Total-variation denoising of a signal that jumps to a new level about once in 100 points. */
export function denoising(size: number): Forms {
  const random = seededRandom(size);
  let level = 0;
  const y = Array.from({ length: size }, () => {
    if (random() < 0.01) level = 4 * random() - 2;
    return level + random() - 0.5;
  });
  const parameters = { y, weight: 1 };
  const [x, steps] = [{ size }, { size: size - 1 }];
  const misfit = '0.5 * sum((x - y)^2)';
  return {
    natural: { parameters, variables: { x }, minimize: `${misfit} + weight * sum(abs(diff(x)))` },
    split: {
      parameters,
      variables: { x, p: { ...steps, lower: 0 }, q: { ...steps, lower: 0 } },
      minimize: `${misfit} + weight * sum(p + q)`,
      constraints: { steps: 'diff(x) == p - q' },
    },
    bound: {
      parameters,
      variables: { x, t: steps },
      minimize: `${misfit} + weight * sum(t)`,
      constraints: { steps: '-t <= diff(x) <= t' },
    },
  };
}
