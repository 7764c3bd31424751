import { createSolver, type Choice, type InnerSolver, type Phi, type Solver, type SolverParts } from '@alm/core';
import { builtins } from './builtins.js';

/** The parts to use in place of the defaults, each by value or by name. */
export interface PartOptions extends Partial<Pick<SolverParts, 'multipliers' | 'penalty' | 'schedule' | 'registry'>> {
  /** It applies to each block that it serves, and `hpr` covers the others. */
  readonly phi?: Choice<Phi>;
  /** The method for the subproblems. By default it is chosen to suit the problem and Φ. */
  readonly inner?: Choice<InnerSolver>;
}

/** A problem gets the first of these that can solve its subproblems. */
const INNER = ['conic', 'least-squares:accept=fits', 'newton', 'lbfgs', 'nonsmooth'];

/** A solver holds no state, and a registry's names keep their meaning, so each has one solver with all defaults. */
const standard = new WeakMap<object, Solver>();

/** The solver with the given parts, and the defaults for the rest. */
export function solverWith(parts: PartOptions): Solver {
  const { phi, inner, multipliers, penalty, schedule, registry } = parts;
  if ([phi, inner, multipliers, penalty, schedule].some((part) => part !== undefined)) return assemble(parts);
  const key = registry ?? standard;
  const solver = standard.get(key) ?? assemble(parts);
  standard.set(key, solver);
  return solver;
}

/** The parts that define ℒ, with their defaults. */
export function formParts({ phi, registry }: PartOptions): Pick<SolverParts, 'phi' | 'registry'> {
  return { phi: phi === undefined ? 'hpr' : [phi, 'hpr'], registry: registry ?? builtins() };
}

function assemble({ phi, inner, multipliers, penalty, schedule, registry }: PartOptions): Solver {
  return createSolver({
    ...formParts({ phi, registry }),
    inner: inner ?? INNER,
    multipliers: multipliers ?? 'lean',
    penalty: penalty ?? 'balanced',
    schedule,
  });
}
