import type { Cone, ScalarCones } from './contracts/cone.js';
import type { InnerSolver } from './contracts/inner.js';
import type { Lagrangian } from './contracts/lagrangian.js';
import type { Phi } from './contracts/phi.js';
import type { Choice } from './contracts/plugin.js';
import type { MultiplierRule, PenaltyRule, Schedule } from './contracts/rules.js';
import { AlmError, unknownName } from './errors.js';
import { KIND_LABELS } from './kinds.js';
import { tightening } from './method/schedule.js';
import type { Registry } from './registry.js';

/** What a solver is made of. Each part is given by value, or by its name in `registry`. */
export interface SolverParts {
  /** What `equals`, `lower` and `upper` mean. Default: the registry's `zero`, `nonnegative` and `nonpositive`. */
  readonly cones?: ScalarCones;
  /** Of a list, each block gets the first that serves its cone. */
  readonly phi: Choice<Phi> | readonly Choice<Phi>[];
  /** Of a list, a problem gets the first that does not refuse it. */
  readonly inner: Choice<InnerSolver> | readonly Choice<InnerSolver>[];
  /** The rule for Step 2, which updates λ. */
  readonly multipliers: Choice<MultiplierRule>;
  /** The rule for Step 3, which updates c. */
  readonly penalty: Choice<PenaltyRule>;
  /** Default: εₙ falls superlinearly, as far as the violation keeps up. */
  readonly schedule?: Choice<Schedule>;
  /** Where names are looked up. */
  readonly registry?: Registry;
}

/** {@link SolverParts} with the names looked up. */
export interface Parts {
  readonly cones: ScalarCones;
  readonly phi: readonly Phi[];
  readonly inner: readonly InnerSolver[];
  readonly multipliers: MultiplierRule;
  readonly penalty: PenaltyRule;
  readonly schedule: Schedule;
  readonly registry: Omit<Registry, 'use'>;
}

/** What knows no name. A solver whose parts are all given by value is bundled without a registry's code. */
const NO_NAMES: Parts['registry'] = {
  names: () => [],
  get(kind, name) {
    throw unknownName(KIND_LABELS[kind], name, []);
  },
  create: (kind, choice) =>
    typeof choice === 'string' ? (NO_NAMES.get(kind, String(choice).split(':')[0]) as never) : choice,
};

const KEYS = ['cones', 'phi', 'inner', 'multipliers', 'penalty', 'schedule', 'registry'];

/** The parts that define ℒ. */
export type FormParts = Pick<Parts, 'cones' | 'phi' | 'registry'>;

function list<Part>(choices: Part | readonly Part[]): Part[] {
  const flat = [choices].flat() as Part[];
  return flat.length ? flat : [undefined as Part];
}

/** The cone that a problem names. If the registry has none at all, the error says where to get them. */
export function coneNamed(registry: Parts['registry'], name: string, size: number): Cone {
  if (registry.names('cones').length) return registry.get('cones', name)(size);
  throw new AlmError('unknown-name', `unknown cone '${name}'. Cones come from @alm/cones.`);
}

export function resolveFormParts(given: Pick<SolverParts, keyof FormParts>): FormParts {
  const registry = given.registry ?? NO_NAMES;
  return {
    registry,
    cones: given.cones ?? {
      equals: (size) => coneNamed(registry, 'zero', size),
      upper: (size) => coneNamed(registry, 'nonpositive', size),
      lower: (size) => coneNamed(registry, 'nonnegative', size),
    },
    phi: list(given.phi).map((choice) => checked('phi', registry.create('phi', choice), 'bind')),
  };
}

export function resolveParts(given: SolverParts): Parts {
  for (const key in given) if (!KEYS.includes(key)) throw unknownName('part', key, KEYS);
  const form = resolveFormParts(given);
  const { registry } = form;
  return {
    ...form,
    inner: list(given.inner).map((choice) => checked('inner', registry.create('inner', choice), 'open')),
    multipliers: checked('multipliers', registry.create('multipliers', given.multipliers), 'open'),
    penalty: checked('penalty', registry.create('penalty', given.penalty), 'open'),
    schedule: checked('schedule', registry.create('schedule', given.schedule ?? tightening), 'open'),
  };
}

/** Refuses what is not a part, such as a factory that was not called. */
export function checked<Part>(path: string, part: Part, method: keyof Part): Part {
  if (typeof part === 'object' && typeof part?.[method] === 'function') return part;
  const reason = typeof part === 'function' ? 'is a factory: call it to get the part' : 'must be a part or its name';
  throw new AlmError('invalid-option', reason, { path });
}

/** The first inner solver that can minimise this ℒ. The one to `avoid` comes last. */
export function chooseInner({ inner, registry }: Parts, lagrangian: Lagrangian, avoid?: InnerSolver): InnerSolver {
  const order = avoid ? [...inner.filter((solver) => solver !== avoid), avoid] : inner;
  const chosen = order.find((solver) => !solver.refuses?.(lagrangian));
  if (chosen) return chosen;
  const reasons = inner.map((solver) => `${solver.name} ${solver.refuses?.(lagrangian)}`).join('; ');
  const able = registry.names('inner').filter((name) => !registry.create('inner', name).refuses?.(lagrangian));
  const hint = able.length ? `. These inner solvers would work: ${able.join(', ')}` : '';
  throw new AlmError('incompatible-parts', reasons + hint, { path: 'inner' });
}
