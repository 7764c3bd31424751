import { largest, mapped } from '../vectors.js';
import { colourColumns, type Dependencies } from './colouring.js';
import type { Sampler } from './sampler.js';
import * as DIFFERENCES from './tuning.js';

/**
 * Which variables change each `wanted` row when they go from `base` to `moved`. The variables are halved into ever smaller
 * blocks, and what is known of the larger blocks colours the smaller ones, so rows of k entries take about 2k·log₂ n calls.
 */
export function probe(
  sampler: Sampler,
  base: Float64Array,
  moved: Float64Array,
  wanted: readonly boolean[],
): Dependencies {
  const { size } = sampler;
  const centre = sampler.at(base).slice();
  const point = base.slice();
  let blocks = wanted.map((is, i): number[] | undefined => (is && Number.isFinite(centre[i]) ? [0] : []));
  for (let length = 2 ** Math.ceil(Math.log2(size)) / 2; length >= 1; length /= 2) {
    const count = Math.ceil(size / length);
    const halves = blocks.map((list) => list && halve(list, count));
    for (const { columns, rows, places } of colourColumns(halves, count)) {
      for (const block of columns) copyBlock(moved, point, block, length);
      const values = sampler.call(point, sampler.ownersOf(rows));
      for (const block of columns) copyBlock(base, point, block, length);
      rows.forEach((i, k) => {
        if (values[i] === centre[i]) (halves[i] as number[])[places[k]] = -1;
      });
    }
    blocks = halves.map((list) => {
      const kept = list?.filter((block) => block >= 0);
      return kept && kept.length <= sampler.longestRow ? kept : undefined;
    });
  }
  return blocks;
}

function halve(blocks: readonly number[], count: number): number[] {
  const halves: number[] = [];
  for (const block of blocks)
    for (let half = 2 * block; half < Math.min(2 * block + 2, count); half++) halves.push(half);
  return halves;
}

function copyBlock(from: Float64Array, to: Float64Array, block: number, length: number): void {
  for (let j = block * length, end = Math.min(j + length, to.length); j < end; j++) to[j] = from[j];
}

/** Whether the rows are finite at each of the points. */
export const areFinite = (sampler: Sampler, ...points: Float64Array[]): boolean =>
  points.every((x) => Number.isFinite(largest(sampler.at(x))));

/**
 * Whether each of these rows is a sum of functions of one variable between `base` and `moved`. Any two variables differ in
 * some bit of their indices, so moving those with that bit and the others apart shows their mixed term.
 */
export function areSeparable(
  sampler: Sampler,
  base: Float64Array,
  moved: Float64Array,
  rows: readonly number[],
): boolean {
  const owners = sampler.ownersOf(rows);
  const [first, last] = [sampler.at(base).slice(), sampler.at(moved).slice()];
  const rounding = DIFFERENCES.check.rounding * Math.sqrt(sampler.size);
  for (let bit = 1; bit < sampler.size; bit *= 2) {
    const [one, other] = [0, bit].map((side) =>
      sampler
        .call(
          mapped(base, (value, j) => ((j & bit) === side ? moved[j] : value)),
          owners,
        )
        .slice(),
    );
    const isSum = (i: number): boolean =>
      Math.abs(first[i] + last[i] - one[i] - other[i]) <=
      rounding * (Math.abs(first[i]) + Math.abs(last[i]) + Math.abs(one[i]) + Math.abs(other[i]));
    if (!rows.every(isSum)) return false;
  }
  return true;
}
