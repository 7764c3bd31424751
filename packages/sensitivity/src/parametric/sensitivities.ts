import { namedRows, namedValues, type Derivative, type Problem, type Result, type Sensitivity } from '@alm/core';
import { signs } from './cones.js';
import type { Context, Crossing } from './contracts.js';
import { Differentiator } from './derivative.js';
import { Linearisation } from './linearisation.js';
import { Names, type Named } from './names.js';
import { attempt, NoDerivative, Unsettled } from './no-derivative.js';
import { nest, Parameter } from './parameter.js';
import { approachesFor, refinedSolution, type Job } from './prepare.js';
import { LIMITS } from './settings.js';

/** The derivatives of an optimal result in some parameters of its compiled model, which is left as it was. */
export function sensitivitiesOf(
  result: Result,
  problem: Problem,
  parameters: readonly string[],
  context: Context,
): Record<string, Sensitivity> {
  const job: Job = { problem, result, names: new Names(problem), context };
  const found = new Map<string, Sensitivity>();
  const open = new Set<Parameter>();
  for (const name of parameters) {
    const reason = context.interruption();
    const parameter = reason ? new NoDerivative(reason) : attempt(() => new Parameter(problem, name, context.formulas));
    if (parameter instanceof Parameter) open.add(parameter);
    else found.set(name, { reason: parameter.message });
  }
  function record(parameter: Parameter, outcome: Sensitivity | NoDerivative): void {
    if (!(outcome instanceof Unsettled)) open.delete(parameter);
    else if (found.has(parameter.name)) return;
    found.set(parameter.name, outcome instanceof NoDerivative ? { reason: outcome.message } : outcome);
  }

  const approaches = open.size === 0 ? [] : attempt(() => approachesFor(job));
  if (approaches instanceof NoDerivative) for (const parameter of open) record(parameter, approaches);
  for (const approach of approaches instanceof NoDerivative ? [] : approaches) {
    if (open.size === 0) break;
    const linearisation = attempt(() => new Linearisation(refinedSolution(job, approach)));
    if (linearisation instanceof NoDerivative) {
      for (const parameter of open) record(parameter, linearisation);
      continue;
    }
    try {
      const crossing = crossingsAt(job, linearisation);
      for (const parameter of open)
        record(
          parameter,
          attempt(() => differentiate(job, linearisation, crossing, parameter)),
        );
    } finally {
      linearisation.dispose();
    }
  }
  return Object.fromEntries(parameters.map((name) => [name, found.get(name) as Sensitivity]));
}

function crossingsAt({ result, names, context }: Job, { solution, main, held = main }: Linearisation): Crossing {
  const { program, point, margins, lifted, frame } = solution;
  const reach = margins.values.slice();
  for (const pole of frame.poles.keys()) reach[pole] = 0;
  const { system } = held;
  const matters = (i: number): boolean =>
    i < names.size ? !system.solvesFor(i) : system.solvesFor(i - names.size + program.size);
  const vicinity = { x: point.values.subarray(0, names.size), reach, matters };
  return context.formulas.crossings(vicinity, Float64Array.from(result.x), lifted);
}

function differentiate(
  { problem, names }: Job,
  linearisation: Linearisation,
  crossing: Crossing,
  parameter: Parameter,
): Sensitivity {
  const { program, point } = linearisation.solution;
  const { shape, first, values } = parameter;
  const differentiator = new Differentiator(linearisation, parameter);
  const { missing, moves, reasons, main } = differentiator;
  const inParameter = (k: number): boolean => k >= first && k < first + values.length;
  function checkBreakpoints(): void {
    const site = crossing((j) => moves[j] === 1, inParameter);
    if (!site) return;
    const reason = `The ${site.variable < 0 ? 'parameter' : 'solution'} lies on a kink or a jump ${names.site(site)}.`;
    // A norm that the solve left far from its kink is made smooth at another try.
    if (!site.gentle) throw site.variable < 0 ? new NoDerivative(reason) : new Unsettled(reason);
    reasons.set('breakpoint', reason);
    missing.fill(1);
  }
  checkBreakpoints();

  const numbers = values.length * (names.size + names.rows);
  if (numbers > LIMITS.numbers) {
    const reason =
      `The parameter has ${values.length} entries and the problem ${names.size + names.rows} variables and rows. The ` +
      `values and multipliers are differentiated only if their product is at most ${LIMITS.numbers}.`;
    if (program.steps) throw new NoDerivative(reason);
    // Whether the objective has a derivative shows along almost any one direction.
    const direction = signs(values.length, 1).map((sign, k) => sign * (parameter.sizeOf(k) || 1));
    const symmetrised = (v: Float64Array): Float64Array =>
      parameter.symmetric ? v.map((entry, k) => (entry + v[parameter.mirror(k)]) / 2) : v;
    differentiator.along(symmetrised(direction));
    checkBreakpoints();
    return {
      objective: nest(
        Array.from(symmetrised(main.gradient), (slope) => program.sense * slope + 0),
        shape,
      ),
      reason,
    };
  }

  const entries = Array.from(values, (_, k) => {
    const direction = parameter.direction(k);
    const { objective, values, multipliers } = differentiator.along(direction);
    const ofWeights = main.ofWeights(direction);
    const { size, weights } = program;
    const rows = multipliers
      .slice(size, size + names.rows)
      .map((slope, i) => (slope - (ofWeights?.[i] ?? 0) * point.multipliers[size + i]) / weights[size + i] + 0);
    return { objective: objective + 0, values: namedValues(problem, values), multipliers: namedRows(problem, rows) };
  });
  checkBreakpoints();

  function part(key: 'values' | 'multipliers', all: readonly Named[], offset: number): Pick<Sensitivity, typeof key> {
    const given = all.filter(
      ({ start, count }) => !missing.subarray(offset + start, offset + start + count).includes(1),
    );
    if (given.length === 0 && all.length > 0) return {};
    const derivativeOf = (name: string): Derivative =>
      nest<Derivative>(
        entries.map((entry) => entry[key][name]),
        shape,
      );
    return { [key]: Object.fromEntries(given.map(({ name }) => [name, derivativeOf(name)])) };
  }
  const isComplete =
    !missing.subarray(0, names.size).includes(1) &&
    !missing.subarray(program.size, program.size + names.rows).includes(1);
  return {
    objective: nest(
      entries.map((entry) => entry.objective),
      shape,
    ),
    ...part('values', names.variables, 0),
    ...part('multipliers', names.constraints, program.size),
    ...(!isComplete && { reason: [...reasons.values()].join(' ') }),
  };
}
