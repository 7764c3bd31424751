import { matricesOf, option, readOptions, rowCount, type Cone, type Rewrite } from '@alm/core';
import { inequalityOf } from './inequality.js';
import { estimate } from './plan.js';
import { settings } from './settings.js';
import { split } from './split.js';

/** Options of {@link chordal}. */
export interface ChordalOptions {
  /** Split every matrix that can be split, even where that is not expected to save time. Default false. */
  always?: boolean;
  /** Merge cliques where one larger matrix is cheaper than two that overlap. Default true. */
  merge?: boolean;
}

/** Splits sparse linear matrix inequalities into small ones, on the cliques of a chordal extension. */
export function chordal(options?: ChordalOptions): Rewrite {
  const chosen = readOptions<Required<ChordalOptions>>('chordal', options, {
    always: option.flag(false),
    merge: option.flag(true),
  });
  return {
    name: 'chordal',
    sparse: true,
    apply(problem, context) {
      let rows = 0;
      const inequalities = problem.blocks.map((block) => {
        const first = rows;
        rows += rowCount(block);
        return inequalityOf(block, first, chosen.always ? 2 : settings.leastOrder, context);
      });
      if (!inequalities.some(Boolean) || problem.set || problem.metric || !context.cone('psd', 2)) return undefined;
      const matrices = matricesOf(problem);
      if (matrices?.b.length !== rows) return undefined;

      const estimates = inequalities.map((inequality) => {
        const found = inequality && estimate(problem, matrices, inequality, chosen);
        return found?.pays || inequality?.sparse ? found : undefined;
      });
      const entries = estimates.reduce((sum, each) => sum + (each?.entries ?? 0), 0);
      if (!estimates.some((each) => each?.pays) || entries > settings.mostEntries) return undefined;
      const cones: Cone[] = [];
      const plans = estimates.map((each) => each?.plan());
      return split(problem, matrices, plans, (order) => (cones[order] ??= context.cone('psd', order) as Cone));
    },
  };
}
