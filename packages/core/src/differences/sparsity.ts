import { lengthOf, type Domain } from '../derivatives/differences.js';
import { seededRandom } from '../random.js';
import { mapped } from '../vectors.js';
import { unite, type Dependencies } from './colouring.js';
import { Plan } from './plan.js';
import { areFinite, areSeparable, probe } from './probing.js';
import type { Sampler } from './sampler.js';
import { stencilAt } from './stencil.js';
import * as DIFFERENCES from './tuning.js';

/** Says that a pattern has proved wrong and has been corrected, so that the solve must begin again. It never leaves the solve. */
export class PatternChanged extends Error {}

/** What is known of which rows of a sampler depend on which variables. It only grows, and holds no value of a function. */
export class Sparsity {
  /** The long rows have no mixed second derivatives. */
  separable = false;
  /** The pairs of the plan's groups in which a mixed second derivative has been seen. */
  mixedPairs = new Set<number>();
  private planned?: Plan;
  private failures = 0;

  constructor(private lists: Dependencies) {}

  /** Every differenced row depends on every variable. */
  static dense({ owner, functions }: Sampler): Sparsity {
    return new Sparsity(Array.from(owner, (f) => (functions[f].differenced ? undefined : [])));
  }

  /**
   * Probes near `x`, but for the functions whose lists are `stated`. The point is a random one, since a start often
   * hides products at 0.
   */
  static near(
    sampler: Sampler,
    domain: Domain,
    x: Float64Array,
    stated: readonly (Dependencies | undefined)[],
  ): Sparsity {
    const { owner, functions, starts } = sampler;
    const random = seededRandom(1);
    for (let trial = 0; trial < DIFFERENCES.probing.trials; trial++) {
      const share = DIFFERENCES.probing.move * DIFFERENCES.probing.cut ** trial;
      const base = shifted(domain, x, share, random);
      const moved = shifted(domain, base, share, random);
      if (!areFinite(sampler, base, moved)) continue;
      const found = probe(
        sampler,
        base,
        moved,
        Array.from(owner, (f) => functions[f].differenced && !stated[f]),
      );
      const lists = found.map((list, i) => (stated[owner[i]] ? stated[owner[i]]?.[i - starts[owner[i]]] : list));
      const sparsity = new Sparsity(withLongRows(sampler, lists));
      const { shortRows, longRows } = sparsity.plan(sampler);
      sparsity.separable =
        shortRows.length > 0 && (longRows.length === 0 || areSeparable(sampler, base, moved, longRows));
      return sparsity;
    }
    return Sparsity.dense(sampler);
  }

  plan(sampler: Sampler): Plan {
    return (this.planned ??= new Plan(sampler, this.lists));
  }

  /** Probes `suspects` at the very point where they failed a check, and throws if that shows an entry that the plan lacks. */
  review(sampler: Sampler, plan: Plan, domain: Domain, x: Float64Array, suspects: readonly number[]): void {
    // Another solve of this problem may have corrected the pattern meanwhile.
    if (plan !== this.planned) throw new PatternChanged();
    const { owner } = sampler;
    const random = seededRandom(this.failures + 2);
    const wanted = Array<boolean>(sampler.rows).fill(false);
    for (const i of suspects) wanted[i] = true;
    let lists = this.lists;
    for (const sides of ['roomier', 'other'] as const) {
      const { far } = stencilAt(domain, x, sides);
      const moved = mapped(x, (value, j) => value + (far[j] * (1 + random())) / 2);
      lists = unite(lists, probe(sampler, x, moved, wanted));
    }
    const wrong = new Set(sampler.ownersOf(suspects.filter((i) => lists[i] !== this.lists[i])));
    // A kink or noise fails the check too.
    if (wrong.size === 0) return;

    // Where one branch has hidden an entry, others are likely to, and each would cost the solve a new beginning.
    const givenUp = ++this.failures > DIFFERENCES.probing.failures;
    if (givenUp) lists = lists.map((list, i) => (wrong.has(owner[i]) ? undefined : list));
    for (let k = 0; !givenUp && k < DIFFERENCES.probing.distantPoints * this.failures; k++) {
      const base = distant(domain, x, this.failures, k, random);
      const moved = shifted(domain, base, DIFFERENCES.probing.move, random);
      lists = unite(
        lists,
        probe(
          sampler,
          base,
          moved,
          lists.map((list, i) => !!list && wrong.has(owner[i])),
        ),
      );
    }
    this.lists = withLongRows(sampler, lists);
    this.planned = undefined;
    this.mixedPairs = new Set();
    throw new PatternChanged();
  }
}

function withLongRows({ size, owner, longestRow }: Sampler, lists: Dependencies): Dependencies {
  const short = lists.map((list) => (list && list.length <= longestRow ? list : undefined));
  if (size > DIFFERENCES.denseVariables) return short;
  const dense = new Set(owner.filter((_, i) => !short[i]));
  return short.map((list, i) => (dense.has(owner[i]) ? undefined : list));
}

/** The room below and above xⱼ, and its size. */
function surroundings(domain: Domain, x: Float64Array, j: number): [below: number, above: number, size: number] {
  const { lower, upper } = domain.set?.box ?? domain;
  const below = x[j] - (lower?.[j] ?? -Infinity);
  const above = (upper?.[j] ?? Infinity) - x[j];
  return [below, above, lengthOf(domain, x, j, below + above)];
}

/** A point about `share` of each size away. Variables move away from 0, where many a function's domain ends. */
function shifted(domain: Domain, x: Float64Array, share: number, random: () => number): Float64Array {
  return mapped(x, (value, j) => {
    const [below, above, size] = surroundings(domain, x, j);
    const [up, down] = [Math.min(share * size, above / 2), Math.min(share * size, below / 2)];
    return value + ((up > down || (up === down && value >= 0) ? up : -down) * (1 + random())) / 2;
  });
}

/** The kth point within 2^`octaves` sizes of x. The first two take all variables the same way, past like thresholds. */
function distant(domain: Domain, x: Float64Array, octaves: number, k: number, random: () => number): Float64Array {
  return mapped(x, (value, j) => {
    const [below, above, size] = surroundings(domain, x, j);
    const upwards = k < 2 ? k === 0 : random() < 0.5;
    const share = k < 2 ? 1 - random() * DIFFERENCES.probing.move : random();
    return value + (upwards ? share : -share) * Math.min(2 ** octaves * size, upwards ? above : below);
  });
}
