import type { Lagrangian } from '@alm/core';

/** Makes a function that writes ∇ℒ with 0 for each fixed variable, which may sit where its slope is infinite, as √x at 0. */
export function gradientOf(lagrangian: Lagrangian): Lagrangian['gradient'] {
  const {
    size,
    set: { box },
  } = lagrangian.problem;
  const fixed: number[] = [];
  for (let j = 0; box && j < size; j++) if (box.lower[j] === box.upper[j]) fixed.push(j);
  return (x, lambda, c, out) => {
    lagrangian.gradient(x, lambda, c, out);
    for (const j of fixed) out[j] = 0;
  };
}
