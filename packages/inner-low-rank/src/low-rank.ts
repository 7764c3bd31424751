import { option, readOptions, type InnerSolver, type Lagrangian, type SemidefiniteSet } from '@alm/core';
import { firstRank } from './columns.js';
import { budgetFor, denseCost, lowRankCost } from './cost.js';
import { readProgram, type Program } from './program.js';
import { Session } from './session.js';
import { settings } from './settings.js';

/** Options of {@link lowRank}. */
export interface LowRankOptions {
  /** How many columns R has at first. By default that grows with the number of constraints: 14 for 1,000, and 40 for 20,000. */
  rank?: number;
  /**
   * With `cheaper` it takes only problems whose constraints fix the trace and on which it expects to beat the dense
   * methods, and gives up once it has not. Default `all`.
   */
  accept?: 'all' | 'cheaper';
}

/** For linear semidefinite programs: it keeps the matrix as RRᵀ, and gives R more columns only when it must. */
export function lowRank(options?: LowRankOptions): InnerSolver {
  const { rank, accept } = readOptions<Required<LowRankOptions>>('low-rank', options, {
    rank: option.integer(0, 1),
    accept: option.choice('all', 'cheaper'),
  });
  const rankFor = (program: Program): number => rank || firstRank(program);
  // `refuses` may have to read the data, and `open` takes them over.
  const programs = new WeakMap<object, Program>();
  function programOf(lagrangian: Lagrangian, set: SemidefiniteSet): Program {
    const program = programs.get(set) ?? readProgram(lagrangian, set);
    programs.set(set, program);
    return program;
  }
  return {
    name: 'low-rank',
    matrixFree: true,
    factored: () => true,
    refuses(lagrangian) {
      const { problem, terms } = lagrangian;
      const set = problem.set.semidefinite;
      if (!set) return 'needs a linear objective, a matrix inequality, and other constraints that are linear';
      const other = terms.find(({ phi }) => phi.slack !== 'quadratic');
      if (other) return `needs a Φ with a quadratic slack, such as hpr, and ${other.family} has none`;
      if (accept === 'all') return undefined;
      const unfixed = 'is chosen only where the constraints fix the trace';
      if (set.traces.every((row) => row < 0)) return unfixed;
      const program = programOf(lagrangian, set);
      if (program.traceOf.includes(-1)) return unfixed;
      const dearer = lowRankCost(program, rankFor(program)) > denseCost(set.pattern, problem.rows);
      return dearer ? 'would be slower than a dense method' : undefined;
    },
    open(lagrangian) {
      const set = lagrangian.problem.set.semidefinite as SemidefiniteSet;
      const program = programOf(lagrangian, set);
      const columns = rankFor(program);
      const overdue = settings.cost.overdue * lowRankCost(program, columns);
      const tooMuch = accept === 'all' ? () => false : budgetFor(set.pattern, lagrangian.problem.rows, overdue);
      return new Session(program, columns, tooMuch, set.guess);
    },
  };
}
