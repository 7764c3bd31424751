import type { Box } from '@alm/core';
import type { Objective } from '../objective/objective.js';
import { SETTINGS } from '../settings.js';

/**
 * Random values for parameters whose units are unknown. A parameter that enters nonlinearly is nearly always a pure
 * number, a place or a width along some column, or a rate per unit of one. So guesses are of those kinds.
 */
export class Guesses {
  /** Sizes that the data suggest. The likelier ones stand several times. */
  private readonly sizes: number[] = [];
  private readonly columns: readonly Float64Array[];
  private readonly box: Box;
  private readonly locations: readonly number[] | undefined;

  constructor(
    predictors: readonly Float64Array[],
    { observations: { observed, curve }, box }: Objective,
    readonly random: () => number,
  ) {
    this.box = box;
    this.locations = curve.locations?.();
    const [height] = extentsOf(observed);
    for (const column of predictors) {
      const [width, reach, middle] = extentsOf(column);
      const spacing = width / column.length;
      const rate = 1 / Math.sqrt(width * spacing);
      const lengths = [width, width / 10, width / 10, width / 30, middle, 1 / width, 1 / width, 1 / middle, rate, rate];
      const products = [width ** 2, 1 / reach ** 2, 1 / reach ** 3, height / width, width / height, 1 / height, height];
      this.sizes.push(1, 1, 1, ...[...lengths, ...products].filter((size) => size > 0 && size < Infinity));
    }
    if (predictors.length === 0) this.sizes.push(1, height || 1);
    this.columns = predictors.length > 0 ? predictors : [observed];
  }

  /** A new value for parameter j, within its bounds. */
  draw(j: number): number {
    const { random } = this;
    const { decades, wideDecades, wideShare, locationShares, negativeShare } = SETTINGS.search;
    const locationShare = locationShares[!this.locations ? 'unknown' : this.locations.includes(j) ? 'seen' : 'unseen'];
    const [lower, upper] = [this.box.lower[j], this.box.upper[j]];
    const sign = random() < negativeShare ? -1 : 1;
    const spread = random() < wideShare ? wideDecades : decades;
    const size = this.pick(this.sizes) * 10 ** (spread * (random() - random()));
    const value = sign * (random() < locationShare ? this.location() : size);
    if (value > lower && value < upper) return value;
    if (upper - lower < Infinity) return lower + random() * (upper - lower);
    return lower > -Infinity ? lower + size : upper - size;
  }

  /** A value near `value`, by a share of it or of the way to a place in the data, which serves for a timestamp. */
  nudge(j: number, value: number): number {
    const { random } = this;
    const { nudge, leastNudge } = SETTINGS.search;
    const share = nudge * (leastNudge / nudge) ** random() * (random() < 0.5 ? -1 : 1);
    const reach = Math.min(Math.abs(value), Math.abs(this.location() - value));
    return Math.min(this.box.upper[j], Math.max(this.box.lower[j], value + share * reach));
  }

  /** Between two neighbouring rows, since a formula may have a pole or a kink where a parameter equals a cell. */
  private location(): number {
    const column = this.pick(this.columns);
    const i = Math.floor(this.random() * column.length);
    return column[i] + this.random() * ((column[i + 1] ?? column[0]) - column[i]);
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random() * items.length)];
  }
}

/** A column's range, its largest size, and its median size. */
function extentsOf(column: Float64Array): [number, number, number] {
  const sorted = column.slice().sort();
  const sizes = column.map(Math.abs).sort();
  return [sorted[sorted.length - 1] - sorted[0], sizes[sizes.length - 1], sizes[sizes.length >> 1]];
}
