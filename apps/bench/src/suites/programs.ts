import { generateProblems, type Family } from '../problems/generated.js';
import { LINEAR_FAMILIES, QUADRATIC_FAMILIES } from '../problems/programs.js';
import { alm } from '../solvers/alm.js';
import type { Contender } from '../solvers/contender.js';
import { glpk } from '../solvers/glpk.js';
import { highs } from '../solvers/highs.js';
import { quadprog } from '../solvers/quadprog.js';
import { yalps } from '../solvers/yalps.js';
import type { Suite } from '../suite.js';
import { compare } from './problems.js';

/** About how many nonzero coefficients each program has. */
const SIZES = [200, 1500, 30_000];

function programs(name: string, summary: string, families: readonly Family[], contenders: readonly Contender[]): Suite {
  return {
    name,
    summary,
    timeLimit: 5,
    jobs: contenders.flatMap(({ job }) => job ?? []),
    async run(settings) {
      const entries = generateProblems({ ...settings, sizes: settings.sizes ?? SIZES }, families);
      const { files = {}, ...report } = await compare(entries, contenders, settings);
      // Other suites write profiles against the same peers.
      return {
        ...report,
        files: Object.fromEntries(Object.entries(files).map(([file, svg]) => [`${name}-${file}`, svg])),
      };
    },
  };
}

export const linear = programs(
  'linear',
  'Dense and sparse linear programs, beside the npm packages highs, glpk.js and yalps',
  LINEAR_FAMILIES,
  [alm, highs, glpk, yalps],
);

export const quadratic = programs(
  'quadratic',
  'Dense and sparse convex quadratic programs, beside the npm packages quadprog and highs',
  QUADRATIC_FAMILIES,
  [alm, quadprog, highs],
);
