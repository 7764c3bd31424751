import { NONE } from './matrix.js';
import type { Program } from './program.js';

/** The range of a row's value within the variables' bounds, and the size of the terms behind each end. */
export interface Activity {
  readonly least: number;
  readonly most: number;
  readonly leastSize: number;
  readonly mostSize: number;
}

export function activityOf(
  { matrix, lower, upper, boundGrowth, rowSize }: Program,
  i: number,
  except = NONE,
): Activity {
  const { rowStart, column, value } = matrix;
  let least = 0;
  let most = 0;
  let leastSize = rowSize[i];
  let mostSize = rowSize[i];
  let e = rowStart[i];
  for (const end = rowStart[i + 1]; e < end; e++) {
    const a = value[e];
    if (a === 0 || e === except) continue;
    const j = column[e];
    const low = a * (a > 0 ? lower[j] : upper[j]);
    const high = a * (a > 0 ? upper[j] : lower[j]);
    least += low;
    most += high;
    if (least === -Infinity && most === Infinity) break;
    leastSize += (low < 0 ? -low : low) * boundGrowth[j];
    mostSize += (high < 0 ? -high : high) * boundGrowth[j];
  }
  matrix.visits += e - rowStart[i];
  return {
    least,
    most,
    leastSize: least > -Infinity ? leastSize : 0,
    mostSize: most < Infinity ? mostSize : 0,
  };
}
