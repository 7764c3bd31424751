import { expect } from 'vitest';
import { Evaluator } from '../src/form/evaluator.js';
import { layOut } from '../src/form/layout.js';
import { fromFunctions, type BoundPhi, type Cone, type FunctionProblem, type Phi } from '../src/index.js';
import { resolveFormParts } from '../src/parts.js';
import { scaled, unscaled } from '../src/scaling/scale.js';
import { Iterate } from '../src/termination/iterate.js';
import type { Formulation } from '../src/transform/formulation.js';

export const vector = (...entries: number[]) => Float64Array.from(entries);
export const near = (entries: ArrayLike<number>, digits = 9) =>
  Array.from(entries, (entry) => expect.closeTo(entry, digits) as number);

const scalarCone =
  (low: number, high: number) =>
  (dimension: number): Cone => ({
    name: `[${low}, ${high}]`,
    dimension,
    interval: [low, high] as Cone['interval'],
    project: (y, out) => out.set(y.map((entry) => Math.min(high, Math.max(low, entry)))),
  });

/** The points (t, w) with t ≥ |w|, as a cone that is not scalar. */
export const wedge: Cone = {
  name: 'wedge',
  dimension: 2,
  project([t, w], out) {
    const height = Math.max(0, (t + Math.abs(w)) / 2);
    out.set(Math.abs(w) <= t ? [t, w] : [height, Math.sign(w) * height]);
  },
};

/** Nothing that is tested here evaluates Φ. */
const phi: Phi = { name: 'none', supports: 'every cone', bind: () => ({}) as BoundPhi };
export const formParts = resolveFormParts({
  phi,
  cones: { equals: scalarCone(0, 0), upper: scalarCone(-Infinity, 0), lower: scalarCone(0, Infinity) },
});

/** ⟨gradient, x⟩, stated so that it is known to be linear. */
export const linear = (...gradient: number[]) => ({
  value: (x: number[]) => gradient.reduce((sum, entry, j) => sum + entry * x[j], 0),
  gradient,
});

function read(given: FunctionProblem) {
  const problem = fromFunctions(given);
  const layout = layOut(problem, formParts);
  return { layout, evaluator: new Evaluator(problem, layout.sourceRows) };
}

/** The problem in standard form. Its rows are the equalities, then upper bounds, then lower ones, then cones. */
export function asWritten(given: FunctionProblem): Formulation {
  const { evaluator, layout } = read(given);
  return unscaled(evaluator, layout);
}

/** The same, in the units that scaling finds at its start. */
export function asScaled(given: FunctionProblem): Formulation {
  const { evaluator, layout } = read(given);
  return scaled(evaluator, layout, evaluator.problem.start, true);
}

/** The problem as written, evaluated at `x` with the multipliers `mu`. */
export function iterateAt(given: FunctionProblem, x: number[], mu: number[] = []): Iterate {
  const point = new Iterate(asWritten(given));
  point.mu.set(mu);
  point.update(vector(...x));
  return point;
}
