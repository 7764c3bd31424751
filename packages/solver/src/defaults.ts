import { createRewritingSolver } from '@alm/core';
import type { Choice, InnerSolver, Phi, Registry, Rewrite, SolveOptions, Solver, SolverParts } from '@alm/core';
import { builtins } from './builtins.js';

/** The parts to use in place of the defaults, each by value or by name. */
export interface PartOptions extends Partial<Pick<SolverParts, 'multipliers' | 'penalty' | 'schedule' | 'registry'>> {
  /** It applies to each block that it serves, and `hpr` covers the others. */
  readonly phi?: Choice<Phi>;
  /** The method for the subproblems. By default it is chosen to suit the problem and Φ. */
  readonly inner?: Choice<InnerSolver>;
  /** The rewrites that may run, in order, and `[]` for none. Default: `kinks` and `sums`. */
  readonly rewrites?: readonly Choice<Rewrite>[];
}

/** A problem gets the first of these that can solve its subproblems. */
const INNER = ['conic', 'least-squares:accept=fits', 'newton', 'lbfgs', 'nonsmooth'];

/** Kinks come first, since the square root of a norm is no function of a long sum once it is a cone. */
const REWRITES = ['kinks', 'sums'];

/** A solver holds no state, and a registry's names keep their meaning, so each has one solver with all defaults. */
const standard = new WeakMap<object, Solver>();

/** The solver with the given parts, and the defaults for the rest. */
export function solverWith(given: PartOptions, { scaling, lambda, c }: SolveOptions = {}): Solver {
  // Whoever studies the method gets their problem as written, unless they ask for rewrites.
  const studied = scaling === false || lambda !== undefined || c !== undefined;
  const parts = studied ? { ...given, rewrites: given.rewrites ?? [] } : given;
  const { registry, ...chosen } = parts;
  if (Object.values(chosen).some((part) => part !== undefined)) return assemble(parts);
  const key = registry ?? standard;
  const solver = standard.get(key) ?? assemble(parts);
  standard.set(key, solver);
  return solver;
}

/** The parts that define ℒ, with their defaults. */
export function formParts({ phi, registry }: PartOptions): Pick<SolverParts, 'phi' | 'registry'> {
  return { phi: phi === undefined ? 'hpr' : [phi, 'hpr'], registry: registry ?? builtins() };
}

function assemble({
  phi,
  inner,
  multipliers,
  penalty,
  schedule,
  rewrites,
  registry = builtins(),
}: PartOptions): Solver {
  const chosen = inner && registry.create('inner', inner);
  return createRewritingSolver({
    ...formParts({ phi, registry }),
    inner: inner === undefined ? INNER : (chosen as InnerSolver),
    multipliers: multipliers ?? 'lean',
    penalty: penalty ?? 'balanced',
    schedule,
    rewrites: rewrites ?? (chosen && chosen.global ? [] : registered(registry)),
  });
}

/** A registry that the user has put together may have none. */
const registered = (registry: Registry): string[] =>
  REWRITES.filter((name) => registry.names('rewrites').includes(name));
