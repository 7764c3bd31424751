// Multipliers y prove linear rows infeasible if yᵀ(Ax + b − bound), which the rows keep at or below 0, is above 0 all over
// the box. Its least value there is the gap. The members are the rows with yᵢ ≠ 0 and the bounds that attain that value.
import { memberOf, type Limits, type Member } from './limits.js';
import { combine, type Linearisation } from './linearisation.js';
import { farkas } from './settings.js';

/** Members that have been found not to hold together. */
export interface Found {
  readonly members: readonly Member[];
  readonly minimal: boolean;
  readonly shortfalls: ReadonlyMap<Member, number>;
}

/**
 * The conflict that `y` proves, if it does. It is `extreme` if no other combination of the same members cancels. Then any
 * one of them can be met with all the others tight, so the set is minimal, and a shortfall is the gap over a multiplier.
 */
export function proved(
  limits: Limits,
  slopes: Linearisation,
  x: Float64Array,
  y: Float64Array,
  extreme: boolean,
): Found | undefined {
  const weights = new Map<Member, number>();
  let [gap, noise] = [0, 0];
  function add(entry: number, multiplier: number, constant: number): void {
    const member = memberOf(entry, multiplier > 0);
    const bound = limits.boundOf(member);
    weights.set(member, Math.abs(multiplier));
    gap += multiplier * (constant - bound);
    noise += farkas.rounding * Math.abs(multiplier) * (Math.abs(constant) + Math.abs(bound));
  }
  for (let i = 0; i < y.length; i++) {
    if (y[i] !== 0 && !slopes.linear[i]) return undefined;
    if (y[i] !== 0) add(i, y[i], slopes.constants[i]);
  }
  const [sums, sizes] = combine(slopes, y, limits.variables);
  sums.forEach((sum, j) => {
    if (Math.abs(sum) <= farkas.cancellation * sizes[j]) noise += Math.abs(sum * x[j]);
    else add(limits.rows + j, -sum, 0);
  });
  // A side that has no bound makes the gap −∞.
  if (!(gap > noise)) return undefined;
  const shortfalls = new Map<Member, number>();
  if (extreme) weights.forEach((weight, member) => shortfalls.set(member, gap / weight));
  return { members: [...weights.keys()], minimal: extreme, shortfalls };
}

/** The shortest linear row that its variables' bounds alone put out of reach, if there is one. */
export function unreachableRow(limits: Limits, slopes: Linearisation, x: Float64Array): Found | undefined {
  const { rowStart, columns, values, constants, linear } = slopes;
  const { lower, upper, rows } = limits;
  let best: { row: number; sign: number; length: number } | undefined;
  for (let row = 0; row < rows; row++) {
    if (!linear[row]) continue;
    let [least, most, length] = [constants[row], constants[row], 0];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (values[k] === 0) continue;
      const [low, high] = [values[k] * lower[rows + columns[k]], values[k] * upper[rows + columns[k]]];
      least += Math.min(low, high);
      most += Math.max(low, high);
      length++;
    }
    const beyond = (excess: number, value: number): boolean => excess > farkas.cancellation * Math.abs(value);
    const sign = beyond(least - upper[row], least) ? 1 : beyond(lower[row] - most, most) ? -1 : 0;
    if (sign !== 0 && !(best && best.length <= length)) best = { row, sign, length };
  }
  if (!best) return undefined;
  const y = new Float64Array(rows);
  y[best.row] = best.sign;
  return proved(limits, slopes, x, y, true);
}
