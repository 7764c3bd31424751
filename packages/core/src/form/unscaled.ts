import type { Lagrangian } from '../contracts/lagrangian.js';
import type { Problem } from '../contracts/problem.js';
import type { Result } from '../contracts/result.js';
import { AlmError } from '../errors.js';
import { resolveFormParts, type SolverParts } from '../parts.js';
import { axesOf, entryName, indexAt } from '../result/entry-name.js';
import { flatMultipliers } from '../result/names.js';
import { fromDensities } from '../transform/formulation.js';
import { arrangeRows } from '../transform/rows.js';
import { Evaluator } from './evaluator.js';
import { createLagrangian } from './lagrangian.js';
import { layOut, rowCount } from './layout.js';

/** A problem's own ℒ, with the way between the problem's rows and those of G. */
export interface UnscaledLagrangian extends Lagrangian {
  /** Whatever was not done as asked. */
  readonly warnings: readonly string[];
  /** λ for G, from one number for each of the problem's rows or one for all. `path` names it in an error. */
  fromRows(given: number | readonly number[], path: string): Float64Array;
  /** Undoes `fromRows`. */
  toRows(lambda: Float64Array): number[];
  /** The Lagrange multipliers of G, from those of a result. */
  fromResult(multipliers: Result['multipliers']): Float64Array;
  /** The constraint that a row of G comes from, as in `budget`, `limits[2]` or `demand['Rome']`. */
  nameOf(row: number): string;
}

/** The augmented Lagrangian that a solve without scaling works on. If f is to be maximised, it holds −f. */
export function lagrangianOf(
  problem: Problem,
  parts: Pick<SolverParts, 'phi' | 'cones' | 'registry'>,
): UnscaledLagrangian {
  const layout = layOut(problem, resolveFormParts(parts));
  const { sourceRows, source, terms, warnings } = layout;
  const { problem: form, forward, backward } = arrangeRows(new Evaluator(problem, sourceRows), layout);
  return {
    ...createLagrangian(form, terms),
    warnings,
    fromRows(given, path) {
      const list = [given].flat();
      if (!list.every(Number.isFinite)) throw new AlmError('invalid-option', 'must be finite numbers', { path });
      if (list.length === 1) return forward.multipliers(new Float64Array(sourceRows).fill(list[0]));
      if (list.length === sourceRows) return forward.multipliers(Float64Array.from(list));
      const reason = `has ${list.length} numbers, but the constraints have ${sourceRows} rows`;
      throw new AlmError('size-mismatch', reason, { path });
    },
    toRows: (lambda) => Array.from(backward.multipliers(lambda)),
    fromResult: (multipliers) =>
      fromDensities(layout, forward.multipliers(flatMultipliers(problem, sourceRows, multipliers))),
    nameOf(row) {
      let index = source[row];
      for (const block of problem.blocks) {
        const count = rowCount(block);
        const axes = 'cone' in block ? undefined : axesOf(problem.labels?.constraints, block.name);
        if (index < count && axes) return entryName(block.name, indexAt(block.shape, index), axes);
        if (index < count) return count === 1 || 'cone' in block ? block.name : `${block.name}[${index}]`;
        index -= count;
      }
      throw new RangeError(`G has no row ${row}`);
    },
  };
}
