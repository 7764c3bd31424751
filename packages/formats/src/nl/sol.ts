import { AlmError, type Problem, type Result, type Status } from '@alm/core';
import type { ProblemFile } from '../read.js';

/** AMPL's `solve_result_num`. Clients go by the hundreds; the units are Ipopt's where it has the same ending. */
const RESULT_CODES: Readonly<Record<Status, number>> = {
  optimal: 0,
  infeasible: 200,
  unbounded: 300,
  'iteration-limit': 400,
  'time-limit': 401,
  aborted: 403,
  stalled: 500,
  'evaluation-error': 550,
};

/** Readers want at least three options. These are the ones that AMPL, Pyomo and JuMP write. */
const USUAL_OPTIONS = [1, 1, 0];
/** The kind of a suffix that gives reals to variables. */
const REALS_OF_VARIABLES = 4;
/** A variable this near its bound may be pressing on it: the square root of the default tolerance, as slack times z is that. */
const ON_BOUND = 1e-3;

/**
 * The text of the `.sol` file that answers an `.nl` file: the message, the duals, x and the result code. At an optimum
 * it also has the bounds' multipliers, under Ipopt's names. `problem` is what `file.build()` gave.
 */
export function writeSol(file: ProblemFile, problem: Problem, result: Result): string {
  if (!file.ampl) throw new AlmError('unsupported', `only an .nl file has a .sol, and this is a ${file.format} file`);
  const { options: given, boundTolerance = 0, objective: chosen = 1 } = file.ampl;
  const options = given.length < USUAL_OPTIONS.length ? USUAL_OPTIONS : given;
  const tolerance = options[1] === 3 ? [boundTolerance] : [];
  const { status, message, objective, x, multipliers } = result;
  // AMPL's duals are the rates at which the optimal value changes with each row's bound.
  const duals = problem.blocks
    .flatMap(({ name }) => [multipliers[name]].flat(2))
    .map((value) => (problem.maximize ? value : -value));
  const sections = [
    // A blank line ends the message, so it is kept to one line.
    [`alm: ${status}; objective ${objective}. ${message.replace(/\s+/g, ' ')}`, ''],
    // A tolerance is announced by counting two options more than there are.
    ['Options', options.length + 2 * tolerance.length, ...options],
    [duals.length, duals.length, x.length, x.length, ...tolerance],
    duals,
    x,
    // Here the objectives count from 0.
    [`objno ${chosen - 1} ${RESULT_CODES[status]}`],
    ...(status === 'optimal' ? boundSuffixes(problem, result, duals) : []),
  ];
  return `${sections.flat().join('\n')}\n`;
}

/** The reduced costs z = ∇f − Jᵀy, each given to the bound that its sign says is pressed. */
function boundSuffixes(problem: Problem, { x, rewrites }: Result, duals: readonly number[]): string[][] {
  const z = new Float64Array(x.length);
  const weights = Float64Array.from(duals, (dual) => -dual);
  problem.gradient?.(Float64Array.from(x), 1, weights, z);
  const suffix = (name: string, bounds: Float64Array | undefined, sign: number): string[] => {
    const lines: string[] = [];
    z.forEach((cost, j) => {
      const bound = bounds?.[j] ?? NaN;
      // A rewritten problem may end on a kink, where z is the slope of one branch and need not vanish at an idle bound.
      const idle = rewrites?.length && Math.abs(x[j] - bound) > ON_BOUND * Math.max(1, Math.abs(bound));
      if (Number.isFinite(bound)) lines.push(`${j} ${sign * cost > 0 && !idle ? cost : 0}`);
    });
    return lines.length > 0
      ? [`suffix ${REALS_OF_VARIABLES} ${lines.length} ${name.length + 1} 0 0`, name, ...lines]
      : [];
  };
  const sense = problem.maximize ? -1 : 1;
  return [suffix('ipopt_zU_out', problem.upper, -sense), suffix('ipopt_zL_out', problem.lower, sense)];
}
