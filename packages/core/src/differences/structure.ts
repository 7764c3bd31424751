import { SECOND_ORDER_STEP, type Domain } from '../derivatives/differences.js';
import { mapped } from '../vectors.js';
import type { Functions } from '../functions/from-functions.js';
import { isSparse, readPattern } from '../functions/matrices.js';
import type { Piece } from '../functions/piece.js';
import type { Dependencies } from './colouring.js';
import { gradientSparsity } from './gradient-hessian.js';
import type { KeptCurvatures } from './jacobian.js';
import { Sampler } from './sampler.js';
import { Sparsity } from './sparsity.js';
import * as DIFFERENCES from './tuning.js';

/** The patterns of a problem's finite differences. */
export interface Structure extends KeptCurvatures {
  readonly values: Sparsity;
  /** For each piece whose Hessian is to come from differences of its gradient. */
  readonly gradients: readonly (Sparsity | undefined)[];
}

/** The patterns that a piece states without values. */
export interface StatedPatterns {
  readonly jacobian?: Dependencies;
  readonly hessian?: Dependencies;
}

export function samplerOf({ pieces, start }: Functions): Sampler {
  const functions = pieces.map(({ rows, approximate, given }) => ({
    rows,
    differenced: approximate,
    evaluate: given.evaluate,
  }));
  return new Sampler(functions, start.length);
}

export function denseStructure(sampler: Sampler): Structure {
  return { values: Sparsity.dense(sampler), gradients: [] };
}

/** Checks the patterns, and lists them by row. */
export function statedPatterns({ spec, layout, rows: count, path, given }: Piece): StatedPatterns {
  const size = given.start.length;
  function read(key: 'jacobian' | 'hessian'): Dependencies | undefined {
    const matrix = spec[key];
    if (!isSparse(matrix) || matrix.values !== undefined) return undefined;
    const symmetric = key === 'hessian';
    const { rows, columns } = readPattern(matrix, symmetric ? size : layout.row.length, size, `${path}.${key}`);
    const sets = Array.from({ length: symmetric ? size : count }, () => new Set<number>());
    rows.forEach((i, k) => {
      sets[symmetric ? i : layout.row[i]].add(columns[k]);
      if (symmetric) sets[columns[k]].add(i);
    });
    return sets.map((set) => [...set].sort((a, b) => a - b));
  }
  return { jacobian: read('jacobian'), hessian: read('hessian') };
}

/** Probes near `x`, where that may pay. Hessians are looked for only if the inner solver is one that `formsHessian`. */
export function findStructure(
  functions: Functions,
  sampler: Sampler,
  stated: readonly StatedPatterns[],
  x: Float64Array,
  formsHessian: boolean,
): Structure {
  const { pieces, set, typical } = functions;
  if (x.length < DIFFERENCES.leastVariables || (set && !set.box)) return denseStructure(sampler);
  const domain: Domain = {
    ...functions,
    start: x,
    steps: typical && mapped(typical, (size) => SECOND_ORDER_STEP * size),
  };
  const differenced = pieces.filter(({ approximate }) => approximate);
  // A scalar objective alone takes a call for each variable, whatever its pattern.
  const isScalar = differenced.every((piece) => piece === pieces[0] && piece.rows === 1);
  const patterns = stated.map(({ jacobian }) => jacobian);
  const values = isScalar ? Sparsity.dense(sampler) : Sparsity.near(sampler, domain, x, patterns);
  // Residuals with their own Jacobian do well by Gauss–Newton.
  const fits = pieces[0].name === 'residuals' && !pieces[0].approximate;
  const wanted = formsHessian && !fits && (differenced.length === 0 || values.separable) && !pieces.some(isMatrixFree);
  const gradients = pieces.map((piece, p) =>
    wanted && !piece.approximate && !piece.given.hessian
      ? gradientSparsity(piece, domain, x, stated[p].hessian)
      : undefined,
  );
  return { values, gradients };
}

const isMatrixFree = ({ given, rows }: Piece): boolean =>
  !given.hessian && (given.hessianProduct !== undefined || (rows > 1 && !!given.gradient && !given.jacobian));
