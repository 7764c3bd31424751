import { AlmError, largest, type Guarantee, type Lagrangian, type Step } from '@alm/core';
import type { InnerOutcome, MultiplierRule, PenaltyRule, Schedule } from '@alm/core';
import { hpr } from '@alm/phi-hpr';
import { sharp } from '@alm/phi-rockafellar-wets';
import { requirePart } from '../bind.js';
import { show, type Vector } from '../vectors.js';
import { Faults, type Fault } from './faults.js';
import { sampleLagrangian, stepOf, TARGET, type Turn } from './script.js';

/** The length of a made-up run. */
const STEPS = 240;
/** A c beyond this has shown that it grows, and would soon overflow. */
const VAST = 1e250;

const off = (violation: number, outcome?: InnerOutcome): Turn => ({
  equality: violation,
  inequality: violation,
  outcome,
});
const series = <T>(length: number, term: (n: number) => T): T[] => Array.from({ length }, (_, n) => term(n));
const inputs = ({ x, y, lambda, estimate }: Step): Vector[] => [x, y, lambda, estimate];
const ones = (): Vector => Float64Array.of(1, 1);

/** A run with some of everything: progress, setbacks, exact feasibility and each outcome. */
const mixed = (): Turn[] =>
  series(24, (n) =>
    off([1, 0.1, 2, 0, 1e-9, -1][n % 6], (['converged', 'limit', 'stalled', 'unbounded'] as const)[n % 5]),
  );

/** Runs `check` for `hpr` and for `sharp`, unless the rule refuses one. `own` are the guarantees of its kind of rule. */
function checkRule(
  rule: MultiplierRule | PenaltyRule | Schedule,
  own: readonly Guarantee[],
  check: (lagrangian: Lagrangian, faults: Faults) => void,
): Fault[] {
  requirePart('rule', rule, 'open');
  const faults = new Faults();
  for (const claim of rule.guarantees) faults.require(claim, own.includes(claim), 'no rule of this kind can see to it');
  let accepted = 0;
  for (const phi of [hpr(), sharp()]) {
    faults.place = `with ${phi.name}`;
    try {
      check(sampleLagrangian(phi), faults);
      accepted++;
    } catch (error) {
      const refusal = error instanceof AlmError && error.code === 'incompatible-parts';
      faults.require('exception', refusal, `it threw ${String(error)}`);
    }
  }
  faults.place = '';
  faults.require('open', accepted > 0 || faults.list.length > 0, 'it refuses hpr and sharp, so nothing was checked');
  return faults.list;
}

/** Two runs of one rule must not share what they remember. */
function repeatable(faults: Faults, run: () => number[]): number[] {
  const [first, second] = [run(), run()];
  faults.require('state', first.join() === second.join(), 'a second run on the same steps gave other answers');
  return first;
}

/** Checks that a rule for Step 2 writes finite multipliers and changes nothing else, and its claim to (B2). */
export function checkMultiplierRule(rule: MultiplierRule): Fault[] {
  return checkRule(rule, ['B2'], (lagrangian, faults) => {
    function run(turns: Turn[], growth: number): number[] {
      const update = rule.open(lagrangian);
      const next = ones();
      return turns.map((turn, n) => {
        const step = stepOf(lagrangian, n, turn, next.slice(), growth ** n);
        if (step.outcome !== 'unbounded') faults.keeping(inputs(step), () => update(step, next));
        lagrangian.admit(next);
        return largest(next);
      });
    }
    faults.require('next', repeatable(faults, () => run(mixed(), 2)).every(Number.isFinite), 'λ is not finite');
    if (!rule.guarantees.includes('B2')) return;
    // c·G grows without bound, with and without progress towards K.
    for (const violation of [() => 1, (n: number) => (-1) ** n, (n: number) => 2 ** -n]) {
      const sizes = run(
        series(STEPS, (n) => off(violation(n))),
        4,
      );
      const [before, after] = [Math.max(...sizes.slice(0, 0.75 * STEPS)), Math.max(...sizes)];
      faults.require(
        'B2',
        after <= 2 * before && after < Infinity,
        `as c·G grew, λ reached ${show(after)} and was still growing`,
      );
    }
  });
}

/** Checks that a rule for Step 3 returns positive numbers and changes nothing, and its claims to (B3) and (B4). */
export function checkPenaltyRule(rule: PenaltyRule): Fault[] {
  return checkRule(rule, ['B3', 'B4'], (lagrangian, faults) => {
    function run(turns: Turn[]): number[] {
      const update = rule.open(lagrangian);
      let c = 1;
      return turns.map((turn, n) => {
        if (!(c < VAST)) return c;
        const [step, next] = [stepOf(lagrangian, n, turn, ones(), c), ones()];
        faults.keeping([...inputs(step), next], () => (c = update(step, next)));
        return c;
      });
    }
    const usable = repeatable(faults, () => run(mixed())).every((c) => c > 0 && c < Infinity);
    faults.require('c', usable, 'it is not always a positive number');
    if (rule.guarantees.includes('B3')) checkB3(faults, run, lagrangian.terms[0].phi.slack === 'quadratic');
    if (rule.guarantees.includes('B4')) checkB4(faults, run);
  });
}

/** On a run where the violation or Φ does not tend to 0, (B3) leaves c no choice but to be unbounded. */
function checkB3(faults: Faults, run: (turns: Turn[]) => number[], quadratic: boolean): void {
  const runs: Record<string, (n: number) => Turn> = {
    'the violation stays at 1': () => off(1),
    'the violation stays at 1e-5': () => off(1e-5),
    'the violation falls towards 1': (n) => off(1 + 1 / (n + 1)),
    'the violation keeps coming back': (n) => off(n % 3 ? 0 : 1),
  };
  // Then Φ = −λ²/2c, whereas the sharp Lagrangian is 0 from c = λ on.
  const idle = (): Turn => ({ equality: 0, inequality: -1 });
  if (quadratic) runs['an idle constraint keeps its multiplier'] = idle;
  for (const [story, turn] of Object.entries(runs)) {
    const penalties = run(series(STEPS, turn));
    const [quarter, half, whole] = [0.25, 0.5, 1].map((share) => Math.max(...penalties.slice(0, share * STEPS)));
    // Once λ/c meets the run's target, a real run would end.
    const enough = turn === idle ? 1 / TARGET : VAST;
    // Growth as slow as ln n gains as much in the second half as in the quarter before it.
    const grows = whole >= enough || (whole > half && whole - half >= 0.9 * (half - quarter));
    faults.require('B3', grows, `c levels off at ${show(whole)} while ${story}`);
  }
}

/** Ever longer spells without progress drive c up. Between them it may fall, but not for ever back to one level. */
function checkB4(faults: Faults, run: (turns: Turn[]) => number[]): void {
  for (const outcome of ['converged', 'stalled'] as const) {
    const cycles = series(10, (k) => [...series(k + 2, () => off(1)), ...series(6 * k + 12, () => off(0, outcome))]);
    const penalties = run(cycles.flat());
    const spells = cycles.map((cycle) => penalties.splice(0, cycle.length));
    const [early, late] = [spells[4], spells[9]].map((spell) => ({
      peak: Math.max(...spell),
      trough: Math.min(...spell),
    }));
    const swings = late.peak > 1.5 * early.peak && late.trough <= early.trough;
    faults.require(
      'B4',
      !swings,
      `c rises ever higher, to ${show(late.peak)}, and keeps falling back to ${show(late.trough)}`,
    );
  }
}

/** Checks that a schedule gives positive tolerances and changes nothing. */
export function checkSchedule(schedule: Schedule): Fault[] {
  return checkRule(schedule, [], (lagrangian, faults) => {
    const first = schedule.first ?? 0.1;
    const tolerances = repeatable(faults, () => {
      const update = schedule.open(lagrangian);
      let epsilon = first;
      // The long feasible stretch shows an ε that falls until it underflows.
      return [...mixed(), ...series(2 * STEPS, () => off(0))].map((turn, n) => {
        const step = stepOf(lagrangian, n, turn, ones(), 10, epsilon);
        faults.keeping(inputs(step), () => (epsilon = update(step)));
        return epsilon;
      });
    });
    const usable = [first, ...tolerances].every((epsilon) => epsilon > 0 && epsilon < Infinity);
    faults.require('epsilon', usable, 'it is not always a positive number');
  });
}
