import { AlmError, unknownName } from '@alm/core';
import { createDuality, type Duality, type RunOptions, type SearchOptions } from '@alm/duality';
import { localSolvers } from './builtins.js';
import { formParts, methodParts, solverWith, type PartOptions } from './defaults.js';
import { flatten, type Solvable } from './solve.js';

/** The Φ under study, and how hard to search. */
export interface DualityOptions extends SearchOptions, Pick<PartOptions, 'phi' | 'registry'> {}

const KEYS = ['phi', 'registry', 'tolerance', 'timeLimit'];

/** Prepares questions about a problem's augmented dual: Θ, the gap, saddle points and the penalty map. */
export function duality(problem: Solvable, options: DualityOptions = {}): Duality {
  const place = { path: 'options' };
  if (typeof options !== 'object' || !options) throw new AlmError('invalid-option', 'must be an object', place);
  const stray = Object.keys(options).find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw unknownName('option', stray, KEYS, place);
  const { phi, registry, ...rest } = options;
  const parts = {
    ...formParts({ phi, registry }),
    solver: solverWith({ registry, rewrites: [] }),
    local: localSolvers(),
    method: (given: RunOptions) => methodParts({ ...given, registry }),
  };
  return createDuality(flatten(problem, registry), parts, rest);
}
