import { AlmError, type Problem } from '@alm/core';
import { compile } from '@alm/model';
import { separable, type SeparablePhi } from '@alm/phi-kit';
import type { Fields } from '../setup.js';
import { readNumber } from './numbers.js';
import { limitOf } from './phi-domain.js';

export type TypedFields = Pick<Fields, 'formula' | 'limit' | 'anySign'>;

export interface TypedPhi extends SeparablePhi {
  /** The c·y at which the formula ends, if it was seen to. It is the domain unless one is typed. */
  readonly edge?: number;
}

/** A formula in y, λ and c as a Φ for inequalities, with exact derivatives. It is parsed as a model's objective. */
export function typedPhi({ formula, limit, anySign }: TypedFields): TypedPhi {
  const problem = parse(formula);
  const hessian = problem.hessian?.();
  const [at, gradient, none] = [3, 3, 0].map((size) => new Float64Array(size));
  const entries = new Float64Array(hessian?.rows.length ?? 0);
  const point = (y: number, lambda: number, c: number): Float64Array => {
    at[0] = y;
    at[1] = lambda;
    at[2] = c;
    return at;
  };
  const { enclose } = problem;
  const value = (y: number, lambda: number, c: number): number => problem.evaluate(point(y, lambda, c), none);
  const edge = limitOf(value);
  const typedLimit = readNumber(limit, 'Domain');
  if (typedLimit !== undefined && typedLimit <= 0) {
    throw new AlmError('invalid-option', 'must be above 0, so that it holds y = 0', { path: 'Domain' });
  }
  const phi = separable({
    name: 'typed',
    admissible: anySign ? 'all' : 'polar',
    limit: typedLimit ?? edge,
    value,
    derivative(y, lambda, c) {
      problem.gradient?.(point(y, lambda, c), 1, none, gradient);
      return gradient[0];
    },
    secondDerivative(y, lambda, c) {
      hessian?.evaluate(point(y, lambda, c), 1, none, entries);
      let sum = 0;
      // In the lower triangle, row 0 holds only ∂²/∂y².
      for (let k = 0; k < entries.length; k++) if (hessian?.rows[k] === 0) sum += entries[k];
      return sum;
    },
    enclose: enclose && ((m, y, lambda, c) => enclose(m, [y, m.constant(lambda), m.constant(c)]).objective),
  });
  return { ...phi, edge };
}

function parse(formula: string): Problem {
  // The padding keeps the columns of what follows.
  const minimize = formula.replace(/\blambda\b/g, (word) => 'λ'.padEnd(word.length));
  try {
    return compile({ variables: { y: {}, λ: {}, c: {} }, minimize });
  } catch (error) {
    throw error instanceof AlmError ? new AlmError(error.code, error.reason, { ...error.place, path: 'Φ' }) : error;
  }
}
