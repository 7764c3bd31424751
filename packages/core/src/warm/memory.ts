import type { Problem } from '../contracts/problem.js';
import type { Evaluator } from '../form/evaluator.js';
import type { Layout } from '../form/layout.js';
import { scaledByMatrices } from '../scaling/matrices.js';
import { formulate, type Formulation } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { same } from '../vectors.js';
import { resembles, signatureOf } from './signature.js';

/** What one warm solve of a problem leaves for the next. It holds no point, multiplier or value that a solve has found. */
interface Memory {
  readonly scales: Scales;
  readonly steps?: Float64Array;
  /** The order of the rows, and the data from which the scales were found. */
  readonly source: Int32Array;
  readonly signature: readonly Float64Array[];
  readonly kept: Map<unknown, unknown>;
}

const memories = new WeakMap<Problem, Memory>();

/**
 * Like {@link scaledByMatrices} at the problem's own start `x`, for a warm solve. It takes the scales of the last warm solve of this
 * problem, unless its data have changed much since they were found.
 */
export function scaledAgain(evaluator: Evaluator, layout: Layout, x: Float64Array, normalised: boolean): Formulation {
  const last = memories.get(evaluator.problem);
  const sameRows = last !== undefined && same(last.source, layout.source);
  if (sameRows && last.scales.normalised === normalised) {
    const { scales, steps, signature, kept } = last;
    if (resembles(signature, signatureOf(evaluator, layout, x, scales.variables))) {
      const stepped = steps ? evaluator.withSteps(steps, x) : evaluator;
      return { ...formulate(arrangeRows(stepped, layout), scales), kept };
    }
  }
  const formulation = scaledByMatrices(evaluator, layout, x, normalised);
  const { scales, stated } = formulation;
  const { steps } = stated.evaluator;
  const signature = signatureOf(evaluator, layout, x, scales.variables);
  const kept = sameRows ? last.kept : new Map<unknown, unknown>();
  const memory = { scales, steps, source: layout.source, signature: signature.map((part) => part.slice()), kept };
  memories.set(evaluator.problem, memory);
  return { ...formulation, kept };
}
