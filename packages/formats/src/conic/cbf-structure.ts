import { unknownName } from '@alm/core';
import { MAX_SIZE } from './entries.js';
import { rowsOf, storedRowsOf, type Run } from './linear.js';
import type { Scanner } from './scanner.js';

/** Consecutive runs. Run k covers the positions from `offsets[k]` up to `offsets[k + 1]`. */
export interface Layout {
  readonly runs: readonly Run[];
  readonly offsets: readonly number[];
  readonly total: number;
}

const CONES: Readonly<Record<string, Run['cone']>> = {
  F: 'free',
  'L+': 'nonnegative',
  'L-': 'nonpositive',
  'L=': 'zero',
  Q: 'second-order',
  QR: 'rotated-second-order',
  EXP: 'exponential',
  'EXP*': 'dual-exponential',
};

/** The weights that POWCONES and POW*CONES list. The cone `@k:POW` takes the k-th vector under `POW`. */
export type PowerWeights = Record<'POW' | 'POW*', readonly (readonly number[])[]>;

/** The body of POWCONES or POW*CONES: the numbers of vectors and of weights, then each vector's length and weights. */
export function readPowerWeights(scanner: Scanner): number[][] {
  const count = scanner.expect('the number of power cones').count('the number of power cones');
  const total = scanner.integer('the number of weights', 0);
  const nextLine = (): Scanner => (scanner.endLine(), scanner.expect('the last weight'));
  const vectors = Array.from({ length: count }, () =>
    Array.from({ length: nextLine().count("the number of a cone's weights", 1) }, () => {
      const weight = nextLine().number('the weight');
      if (weight > 0) return weight;
      throw scanner.error(`the weight of a power cone must be positive, not ${weight}`);
    }),
  );
  const found = vectors.reduce((sum, weights) => sum + weights.length, 0);
  if (found === total) return vectors;
  throw scanner.error(`the power cones have ${found} weights, but ${total} were declared`, 'size-mismatch');
}

/** The body of VAR or CON: the total size and the number of cones, then each cone's name and size. */
export function readCones(scanner: Scanner, prefix: string, powers: PowerWeights): Layout {
  const total = scanner.expect('the total size').integer('the total size', 0);
  const count = scanner.count('the number of cones');
  const layout = readRuns(scanner, count, (k) => ({ name: `${prefix}${k}`, ...readCone(scanner, powers) }));
  if (layout.total === total) return layout;
  throw scanner.error(`the cones' sizes add up to ${layout.total}, but ${total} was declared`, 'size-mismatch');
}

/** The body of PSDVAR or PSDCON: the number of matrices, then the order of each. */
export function readOrders(scanner: Scanner, prefix: string): Layout {
  const count = scanner.expect('the number of matrices').count('the number of matrices');
  const read = (k: number): Run => ({
    name: `${prefix}${k}`,
    size: scanner.expect('the last order').integer('the order', 1),
    cone: 'psd',
  });
  // Every entry of a matrix variable is stored, in x.
  return readRuns(scanner, count, read, prefix === 'psdcon' ? storedRowsOf : rowsOf);
}

function readRuns(scanner: Scanner, count: number, read: (k: number) => Run, countOf = rowsOf): Layout {
  scanner.endLine();
  const runs: Run[] = [];
  const offsets = [0];
  for (let k = 0, declared = 0, stored = 0; k < count; k++) {
    runs.push(read(k));
    offsets.push(offsets[k] + rowsOf(runs[k]));
    if ((stored += countOf(runs[k])) > MAX_SIZE)
      throw scanner.error(`a section may declare at most ${MAX_SIZE} entries`, 'limit-exceeded');
    scanner.checkDeclared((declared += runs[k].size), 'the sizes');
    scanner.endLine();
  }
  return { runs, offsets, total: offsets[count] };
}

function readCone(scanner: Scanner, powers: PowerWeights): Omit<Run, 'name'> {
  const word = scanner.expect('the last cone').word('the cone').slice(0, 40);
  const power = /^@(\d+):(POW\*?)$/.exec(word);
  if (power) {
    const weights = powers[power[2] as keyof PowerWeights][+power[1]];
    if (!weights) throw scanner.error(`${word} needs entry ${power[1]} of ${power[2]}CONES, which must come before it`);
    return readPowerCone(scanner, power[2] === 'POW' ? 'power' : 'dual-power', weights);
  }
  if (word === 'SVECPSD') {
    const reason = 'the vectorised semidefinite cone SVECPSD is not supported; PSDVAR and PSDCON are';
    throw scanner.error(reason, 'unsupported');
  }
  if (!Object.hasOwn(CONES, word)) {
    throw unknownName('cone', word, [...Object.keys(CONES), '@k:POW', '@k:POW*'], {
      file: scanner.file,
      line: scanner.line,
    });
  }
  const cone = CONES[word];
  // A cone with no entries under its norm asks only that the leading ones be at least 0.
  const leading = cone === 'second-order' ? 1 : cone === 'rotated-second-order' ? 2 : 0;
  const size = scanner.integer("the cone's size", leading);
  if (word.startsWith('EXP') && size !== 3) throw scanner.error(`${word} has 3 entries, not ${size}`, 'size-mismatch');
  return { size, cone: size === leading ? 'nonnegative' : cone };
}

function readPowerCone(scanner: Scanner, family: string, weights: readonly number[]): Omit<Run, 'name'> {
  const size = scanner.integer("the cone's size", weights.length);
  if (size === weights.length) return { size, cone: 'nonnegative' };
  if (weights.length === 1) return { size, cone: 'second-order' };
  if (size === 3) return { size, cone: `${family}:alpha=${1 / (1 + weights[1] / weights[0])}` };
  return { size, cone: `${family}:weights=${weights.join('/')}` };
}
