import { AlmError, createRewritingSolver } from '@alm/core';
import type { Choice, InnerSolver, Phi, Registry, Rewrite, SolveOptions, Solver, SolverParts } from '@alm/core';
import { polish } from '@alm/polish';
import { advisedMultipliers, advisedPenalty, advisedSchedule } from './advised-rules.js';
import { builtins } from './builtins.js';
import { innerOnDemand, rewriteOnDemand } from './large-matrices.js';

/** The parts to use in place of the defaults, each by value or by name. */
export interface PartOptions extends Partial<Pick<SolverParts, 'multipliers' | 'penalty' | 'schedule' | 'registry'>> {
  /** It applies to each block that it serves, and `hpr` covers the others. */
  readonly phi?: Choice<Phi>;
  /** The method for the subproblems. By default it is chosen to suit the problem and Φ. */
  readonly inner?: Choice<InnerSolver>;
  /**
   * The method as the paper prints it: the inner solver evaluates Φ and minimises ℒ to ε, c begins small, and λ gets the
   * first-order update. Parts that are given explicitly stay. Default false.
   */
  readonly textbook?: boolean;
  /** The rewrites that may run, in order, and `[]` for none. Default: `kinks`, `sums`, `presolve` and `chordal`. */
  readonly rewrites?: readonly Choice<Rewrite>[];
}

/** The parts, whether a solution is polished, and whether the problem is to be solved as written where that can be done. */
type Chosen = PartOptions & { readonly polish?: boolean; readonly studied?: true };

/** The default parts. A problem gets the first inner solver that can solve its subproblems. */
const FAST = {
  inner: ['least-squares:accept=fits', 'semismooth:accept=cheaper', 'conic', 'newton', 'lbfgs', 'nonsmooth'],
};
const TEXTBOOK = {
  inner: ['newton:slacks=false', 'lbfgs', 'nonsmooth'],
  multipliers: 'first-order',
  penalty: 'on-progress',
};

/** Kinks come first, since the square root of a norm is no function of a long sum once it is a cone. */
const REWRITES = ['kinks', 'sums', 'presolve', 'chordal'];

/** A solver holds no state, and a registry's names keep their meaning, so each has one solver with all defaults. */
const standard = new WeakMap<object, Solver>();

/** The solver with the given parts, and the defaults for the rest. */
export function solverWith(given: Chosen, { scaling, lambda, c }: SolveOptions = {}): Solver {
  // Whoever studies the method gets their problem as written and its last iterate, unless they ask otherwise.
  const studied = given.textbook || scaling === false || lambda !== undefined || c !== undefined;
  const parts = studied ? { ...given, rewrites: given.rewrites ?? [], polish: given.polish ?? false, studied } : given;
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

/** The parts that run the method, with their defaults. */
export function methodParts({
  inner,
  multipliers,
  penalty,
  schedule,
  textbook = false,
  registry = builtins(),
}: PartOptions): Pick<SolverParts, 'inner' | 'multipliers' | 'penalty' | 'schedule'> {
  if (typeof textbook !== 'boolean') {
    throw new AlmError('invalid-option', 'must be true or false', { path: 'options.textbook' });
  }
  const defaults = textbook ? TEXTBOOK : FAST;
  const chosen = inner && registry.create('inner', inner);
  return {
    inner:
      inner === undefined
        ? available(defaults.inner, registry)
        : textbook && chosen
          ? onLagrangian(chosen)
          : (chosen as InnerSolver),
    multipliers: multipliers ?? (textbook ? TEXTBOOK.multipliers : advisedMultipliers(registry)),
    penalty: penalty ?? (textbook ? TEXTBOOK.penalty : advisedPenalty(registry)),
    schedule: schedule ?? (textbook ? undefined : advisedSchedule),
  };
}

function assemble({ registry = builtins(), ...given }: Chosen): Solver {
  const method = { ...methodParts({ ...given, registry }) };
  if (given.inner === undefined && !given.textbook)
    method.inner = innerOnDemand(available(FAST.inner, registry), registry, !given.studied);
  const global = (method.inner as Partial<InnerSolver> | null)?.global;
  return createRewritingSolver({
    ...formParts({ phi: given.phi, registry }),
    ...method,
    rewrites: given.rewrites ?? (global ? [] : registered(registry).map((name) => rewriteOnDemand(name, registry))),
    polish: given.polish === false ? undefined : polish,
  });
}

/** The variant of an inner solver that evaluates Φ. */
function onLagrangian(inner: InnerSolver): InnerSolver {
  const variant = inner.withoutSlacks ? inner.withoutSlacks() : inner;
  if (variant) return variant;
  const reason = `${inner.name} never evaluates Φ, so it cannot run the method as printed. Leave out inner, or textbook`;
  throw new AlmError('incompatible-parts', reason, { path: 'inner' });
}

/** A solver that picks its own problems is never needed, so a registry that the user has put together may lack it. */
const available = (choices: readonly string[], registry: Registry): string[] =>
  choices.filter((choice) => !choice.includes(':accept=') || registry.names('inner').includes(choice.split(':')[0]));

/** A registry that the user has put together may have none. */
const registered = (registry: Registry): string[] =>
  REWRITES.filter((name) => registry.names('rewrites').includes(name));
