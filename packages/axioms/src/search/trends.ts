// Limits are read off sequences whose parameter moves by a constant factor. Only ratios between terms are used, so
// nothing depends on the scale of Φ, and a term that rounding has swamped counts as evidence for neither side.
import { HUGE, type Probe, type Sum } from './probe.js';

/** A trend is this many terms in a row. */
const RUN = 4;
/** Each term of a sequence that stays positive keeps this share of the one before, and is known to as much. */
const KEPT = 0.97;
/** Changes that shrink by this factor or more have a finite sum. Those of ln c, 1/ln c and ln ln c shrink less. */
const SHRUNK = 0.5;
/** A sequence is called bounded only if it is known to this share of its size, or of 1. */
const SHARP = 1e-9;
/** A smaller change, as a share of the term, is taken for rounding: in values of Φ, and in difference quotients. */
const ROUNDING = { values: 1e-12, quotients: 1e-4 };
/** A slope below this is not followed further, since it cannot be told from rounding. */
const LEAST_SLOPE = 1e-12;

/** Whether the rises (`sign` 1) or the falls (−1) of these terms have stopped, or shrink so fast that their sum is finite. */
function diesAway(totals: readonly number[], sign: 1 | -1, rounding: number): boolean {
  const change = (k: number): number => sign * (totals[k] - totals[k - 1]);
  return totals.every(
    (total, k) => k < 2 || change(k) <= Math.max(SHRUNK * change(k - 1), 0) + rounding * Math.abs(total),
  );
}

/** Whether the terms from `start` on are positive and nearly keep their size. It stops at the first that does not. */
function holdsUp(total: (n: number) => number, start: number): boolean {
  for (let n = start; n < start + RUN; n++) if (!(total(n) > (n > start ? KEPT * total(n - 1) : 0))) return false;
  return true;
}

const runFrom = (start: number): number[] => Array.from({ length: RUN }, (_, k) => start + k);

/**
 * The terms, among `count`, that show a sequence to stay above some positive number. They are the last that rounding
 * leaves known. Terms that still fall by steady amounts show nothing, however small those are: they may yet reach 0.
 */
export function staysPositive(probe: Probe, term: (n: number) => Sum, count: number): Sum[] | undefined {
  const totals: number[] = [];
  const total = (n: number): number => (totals[n] ??= Math.min(probe.total(term(n)), HUGE));
  if (!holdsUp(total, count - RUN) && !holdsUp(total, 0)) return undefined;
  const known = (n: number): boolean => total(n) > 0 && probe.range(term(n))[0] >= KEPT * total(n);
  let last = count - 1;
  let ceiling = Infinity;
  for (; last >= RUN - 1 && !known(last); last--) {
    const [, upper] = probe.range(term(last));
    if (upper <= 0) return undefined;
    if (upper < ceiling) ceiling = upper;
  }
  const run = runFrom(last - RUN + 1);
  if (run[0] < 0 || !holdsUp(total, run[0]) || ceiling < KEPT * total(last)) return undefined;
  return diesAway(run.map(total), -1, ROUNDING.values) && run.every(known) ? run.map(term) : undefined;
}

/**
 * The same for sums of difference quotients, whose steps shrink, and for either sign if `sign` is 0. What cancellation
 * leaves in a quotient grows as the step shrinks and is erratic, so terms that agree need no allowance for it.
 */
export function slopePersists(probe: Probe, term: (n: number) => Sum, count: number, sign: 1 | 0): Sum[] | undefined {
  const totals: number[] = [];
  for (let n = 0; n < count; n++) {
    totals.push(probe.total(term(n)));
    if (Math.abs(totals[n]) < LEAST_SLOPE) return undefined;
  }
  for (let start = 0; start + RUN <= count; start++) {
    const side = sign || Math.sign(totals[start]);
    const total = (n: number): number => Math.min(side * totals[n], HUGE);
    const run = runFrom(start);
    if (!holdsUp(total, start) || !diesAway(run.map(total), -1, ROUNDING.quotients)) continue;
    // Rounding also makes quotients grow, so those that do get the allowance.
    const level = run.every((n) => KEPT * total(n) <= total(start));
    const signed = (n: number): Sum => term(n).map(([weight, point]) => [side * weight, point]);
    if (!run.every((n) => (level ? probe.range(signed(n), 'none') : probe.bounds(signed(n)))[0] >= KEPT * total(n)))
      continue;
    const least = KEPT * total(start + RUN - 1);
    // A bend that is sharp looks like a kink to the longer steps.
    if (Math.abs(total(count - 1)) < SHRUNK * least) return undefined;
    const later = [...totals.keys()].slice(start + RUN);
    if (later.every((n) => !(total(n) < least && probe.range(signed(n))[1] < least))) return run.map(term);
  }
  return undefined;
}

/**
 * The terms that show `term(t)` not to tend to +∞ with t. They end at `last`, or lower down if Φ is NaN there, as a
 * formula is that multiplies an overflow by 0.
 */
export function staysBounded(
  probe: Probe,
  term: (t: number) => Sum,
  least: number,
  last: number,
  ratio = 1e3,
): Sum[] | undefined {
  let [top, step] = [last, ratio];
  while (top > least && Number.isNaN(probe.total(term(top)))) [top, step] = [top / 4, 2];
  if (top / step ** (RUN - 1) < least) return undefined;
  const run: Sum[] = [];
  const totals: number[] = [];
  for (let k = 0; k < RUN; k++) {
    run.push(term(top / step ** (RUN - 1 - k)));
    totals.push(Math.max(probe.total(run[k]), -HUGE));
    if (!(totals[k] < HUGE) || !diesAway(totals, 1, ROUNDING.values)) return undefined;
  }
  // The allowance for cancellation grows with λ², and would hide every bounded ray. See `boundedAlongRay`.
  const known = (sum: Sum, k: number): boolean =>
    probe.range(sum, 'none')[1] - totals[k] <= SHARP * Math.max(Math.abs(totals[k]), 1);
  return run.every(known) ? run : undefined;
}

/** A ray of λ is followed to this multiple of c·‖y‖ in any formula. Much further out, λ + c·y would round to λ. */
const NEAR = 1e9;
/** It is followed this far if the values have not fallen in between, which shows that y was not rounded away. */
const FAR = 1e100;

/** Where Φ changes more slowly with c than c·y does, y may already be rounded away at this multiple of it. */
const ABSORBED = 1e14;

/** `staysBounded` for a ray t·λ, at this c and a y of this size. */
export function boundedAlongRay(probe: Probe, term: (t: number) => Sum, size: number, c: number): Sum[] | undefined {
  const near = NEAR * Math.max(c * size, 1);
  const reached = probe.total(term(near));
  const dropped = probe.total(term(10 * near)) === reached && probe.total(term(1)) > reached;
  if (dropped && near > ABSORBED * size * Math.min(c, 1)) return undefined;
  const kept =
    probe.total(term(FAR)) >= reached && probe.range(term(FAR), 'none')[0] >= reached - SHARP * Math.abs(reached);
  return kept ? staysBounded(probe, term, 1, FAR) : staysBounded(probe, term, 1, near, 10);
}
