import type { Found } from './farkas.js';
import { boundsOf, pushedBounds, strongRows } from './guesses.js';
import type { Member } from './limits.js';
import { search } from './settings.js';
import type { Trial, Trials } from './trials.js';

/** The deletion filter. It holds a set that was found infeasible, and drops members for as long as the rest still is. */
export class Filter {
  /** Those to be tried without come first. */
  members: Member[];
  /** The solve that found them infeasible. */
  trial: Trial;
  /** By member, a point at which the others hold. */
  readonly witnesses = new Map<Member, Float64Array>();
  /** Whether the multipliers or a solve point to the members. Until then they are simply all that there are. */
  informed = false;
  /** Set once a certificate has given the conflict outright. */
  exact?: Found;
  /** The bounds that every solve keeps, since the functions must not be called beyond them. */
  readonly kept: readonly Member[];

  /** A filter that is `thorough` tries several starts before it takes nonlinear rows for infeasible. */
  constructor(
    private readonly trials: Trials,
    whole: Trial,
    private readonly fromCertificate: (trial: Trial) => Found | undefined,
    private readonly thorough: boolean,
  ) {
    const { limits, formulas } = trials;
    const rows = limits.members(0, limits.rows);
    const bounds = limits.members(limits.rows, limits.rows + limits.variables);
    const callsNothing = formulas ?? trials.isLinear(limits.rowsOf(rows));
    this.kept = callsNothing ? [] : bounds;
    this.members = callsNothing ? [...rows, ...boundsOf(trials, rows)] : rows;
    this.trial = whole;
  }

  run(): this {
    this.#guess();
    // Dropping bounds first would leave more of the rows, which are the ones that a user has to read.
    const isBound = (member: Member): boolean => this.trials.limits.isBound(member);
    this.#reduce(this.members.filter((member) => !isBound(member)));
    this.#reduce(this.members.filter(isBound));
    return this;
  }

  /** Tries what the multipliers point to: first with the bounds that they push against, and then with all. */
  #guess(): void {
    const { trials, trial } = this;
    const rows = strongRows(trials, trial);
    const isLinear = trials.isLinear(trials.limits.rowsOf(rows));
    const all = this.kept.length ? [] : boundsOf(trials, rows);
    const pushed = this.kept.length || (isLinear && !trial.certified) ? all : pushedBounds(trials, rows, trial);
    for (const bounds of pushed.length < all.length ? [pushed, all] : [all]) {
      const guess = [...rows, ...bounds];
      if (guess.length === this.members.length && (!isLinear || trial.certified))
        [this.members, this.informed] = [guess, true];
      if (this.informed || this.#try(guess).verdict === 'infeasible') return;
    }
  }

  /** Drops the whole group if it can, and otherwise as much as it can of each half. */
  #reduce(candidates: readonly Member[]): void {
    if (this.exact || this.trials.spent) return;
    const present = new Set(this.members);
    const group = candidates.filter((member) => present.has(member));
    if (group.length === 0) return;
    if (group.length === 1 || group.length > search.singly) {
      for (const member of group) present.delete(member);
      const { verdict, x } = this.#try([...present]);
      if (verdict === 'feasible' && group.length === 1) this.witnesses.set(group[0], x);
      if (verdict === 'infeasible' || group.length === 1) return;
    }
    const half = group.length >> 1;
    this.#reduce(group.slice(0, half));
    this.#reduce(group.slice(half));
  }

  /** Takes these members in place of its own, if they are infeasible. */
  #try(wanted: readonly Member[]): Trial {
    const { trials, kept } = this;
    const used = new Set(kept.length ? [] : boundsOf(trials, wanted));
    const members = wanted.filter((member) => !trials.limits.isBound(member) || used.has(member));
    const trial = trials.solve([...members, ...kept], this.trial.x);
    if (trial.verdict !== 'infeasible') return trial;
    const x = this.thorough && trials.pointElsewhere([...members, ...kept], trial);
    if (x) return { ...trial, verdict: 'feasible', x };
    if (this.thorough && trials.spent) return { ...trial, verdict: 'unknown' };
    [this.members, this.trial, this.exact] = [members, trial, this.fromCertificate(trial)];
    this.informed = true;
    return trial;
  }
}
