import type { Block, Problem } from '../contracts/problem.js';
import type { Factors } from '../contracts/result.js';
import type { Rewrite } from '../contracts/rewrite.js';
import type { Factor } from '../contracts/semidefinite.js';
import { AlmError } from '../errors.js';
import { fromMatrices } from '../matrices/from-matrices.js';
import type { RunState } from '../method/state.js';
import { registeredCone } from '../registry.js';
import { solveOnlyRewritten, type Tried } from '../rewriting/rounds.js';
import { orderOf, sparseStatementOf } from './linear.js';
import { defineMultiplier, defineSparse, fitsInJson, rowsOf } from './matrices.js';

/** Solves a problem through a rewrite of its sparse statement. It gives nothing if the rewrite has none to offer. */
export function* solveOnPatterns(run: RunState, problem: Problem, rewrite: Rewrite): Tried {
  const sparse = sparseStatementOf(problem);
  if (!sparse || run.settings.lambda !== undefined) return undefined;
  const blocks: Block[] = [];
  for (const [k, block] of problem.blocks.entries()) {
    const pattern = sparse.patterns[k];
    const cone = pattern && registeredCone(run.parts.registry, 'psd', orderOf(block))?.onPattern?.(pattern);
    if (pattern && !cone) return undefined;
    blocks.push(cone ? { ...block, shape: [cone.dimension], cone } : block);
  }
  const dense = { sparse: undefined, requireDense: undefined, multipliers: undefined };
  const solved = yield* solveOnlyRewritten(
    run,
    { ...problem, ...dense, ...fromMatrices(sparse.matrices), blocks },
    rewrite,
  );
  if (!solved) return undefined;

  const { result, factors, rayFactors } = solved;
  const ray = result.certificate?.multipliers;
  const found: Required<Omit<Factors, 'values'>> = { multipliers: {}, certificate: {} };
  const enumerable = fitsInJson(sparse.patterns, ray ? 2 : 1);
  sparse.patterns.forEach((pattern, k) => {
    if (!pattern) return;
    const { name } = blocks[k];
    const rowsIn = (named?: Record<string, Factor>): number[][] => {
      const factor = named ? named[name] : { rank: 0, entries: new Float64Array(0) };
      if (factor?.entries.length === factor?.rank * pattern.order) return rowsOf(factor, 0, pattern.order);
      const reason = `backward.factors must give a factor of ${pattern.order} rows for ${name}`;
      throw new AlmError('invalid-plugin', reason, { path: `rewrites.${rewrite.name}` });
    };
    defineMultiplier(result.multipliers, name, (found.multipliers[name] = rowsIn(factors)), enumerable);
    if (ray) defineMultiplier(ray, name, (found.certificate[name] = rowsIn(rayFactors)), enumerable);
    if (result.constraintValues) defineSparse(result.constraintValues, name, pattern);
  });
  return { ...result, factors: ray ? found : { multipliers: found.multipliers }, seconds: run.budget.seconds };
}
