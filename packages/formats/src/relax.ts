/** A kind of condition that is refused unless the problem is relaxed, and what relaxing does with it. */
export type Relaxable = readonly [what: string, effect: string];

export const INTEGERS: Relaxable = ['integer variables', 'treats them as continuous'];
export const SEMICONTINUOUS: Relaxable = ['semi-continuous variables', 'allows all values from zero to their bounds'];
export const INDICATORS: Relaxable = ['indicator constraints', 'drops them'];
export const RANK_ONE: Relaxable = ['rank-one constraints', 'drops them'];
export const ORDERED_SETS: Relaxable = ['special ordered sets (SOS constraints)', 'drops them'];

/** The reason for refusing a file that has `count` such conditions. */
export function relaxable([what, effect]: Relaxable, count: number): string {
  return `${what} are not supported, and this problem has ${count}. The option 'relax' ${effect}`;
}
