import { AlmError, option, readOptions, unknownName, type Problem } from '@alm/core';
import { analyze } from './analyze.js';
import { checkRun } from './convergence/check.js';
import { dualAtPenalty, maximizeDual } from './dual-problem.js';
import { inquire } from './gap.js';
import { penaltyMap } from './penalty-map.js';
import { findEscape, lowerLimit, perturbed } from './perturbation.js';
import { testSaddle } from './saddle.js';
import { readSearchOptions, Study } from './study.js';
import type { Duality, SearchOptions, DualityParts } from './types.js';

const RUN_KEYS = [
  'inner',
  'multipliers',
  'penalty',
  'schedule',
  'textbook',
  'lambda',
  'c',
  'tolerance',
  'maxIterations',
];

function positive(name: string, value: number | undefined, required: boolean): void {
  if (required && value === undefined) throw new AlmError('invalid-option', 'is needed', { path: name });
  readOptions('duality', { [name]: value }, { [name]: option.number(undefined, 0, Number.MAX_VALUE) });
}

/** Prepares questions about a problem's augmented dual. `duality` of `@alm/solver` fills in the parts. */
export function createDuality(problem: Problem, parts: DualityParts, options?: SearchOptions): Duality {
  const settings = readSearchOptions(options);
  const begin = (): Study => new Study(problem, parts, settings);
  return {
    dualFunction(lambda, c) {
      positive('c', c, true);
      const study = begin();
      return study.minimum(study.theta(study.multipliers(lambda), c, 1));
    },
    optimalValue(p) {
      const study = begin();
      if (p === undefined) return study.minimum(study.primal(1));
      const { lagrangian } = study;
      // There and back checks the numbers and spreads a single one. A row without bounds gets 0, which changes nothing.
      const shifts = lagrangian.toRows(lagrangian.fromRows(p, 'p'));
      return study.minimum(study.primal(1, perturbed(problem, shifts)));
    },
    lowerLimit() {
      const study = begin();
      const primal = study.primal(0.4);
      return study.figure(lowerLimit(study, primal, findEscape(study, primal, 0.3), 1));
    },
    gap: () => inquire(begin()).report,
    maximizeDual: () => maximizeDual(begin()),
    dualAtPenalty(c) {
      positive('c', c, true);
      return dualAtPenalty(begin(), c);
    },
    saddlePoint(x, lambda, c, epsilon) {
      positive('c', c, true);
      positive('epsilon', epsilon, false);
      if (x.length !== problem.start.length || !x.every(Number.isFinite)) {
        throw new AlmError('size-mismatch', `must be ${problem.start.length} finite numbers`, { path: 'x' });
      }
      const study = begin();
      return testSaddle(study, Float64Array.from(x), study.multipliers(lambda), c, epsilon);
    },
    penaltyMap(lambda) {
      const study = begin();
      return penaltyMap(study, study.multipliers(lambda));
    },
    analyze: () => analyze(begin()),
    checkRun(given = {}) {
      const place = { path: 'options' };
      if (typeof given !== 'object' || !given) throw new AlmError('invalid-option', 'must be an object', place);
      const stray = Object.keys(given).find((key) => !RUN_KEYS.includes(key));
      if (stray !== undefined) throw unknownName('option', stray, RUN_KEYS, place);
      return checkRun(begin(), given);
    },
  };
}
