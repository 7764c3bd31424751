// From a result to a refined solution of a smooth problem.
import { flatMultipliers, type Problem, type Result } from '@alm/core';
import { gapOf, guessSides, nearerSide } from './active-set.js';
import { partOf, ratioOf } from './cones.js';
import type { Context, PrimalDual, Smooth } from './contracts.js';
import type { Names } from './names.js';
import { withoutNoise } from './noise.js';
import { findPoles } from './poles.js';
import { noMove } from './products.js';
import { Program, type Point, type Steps } from './program.js';
import { refine, type Frame, type Refined } from './refine.js';
import { GUESS } from './settings.js';
import { stepsAt } from './steps.js';
import { scaleAt, type Scale } from './units.js';

export interface Job {
  readonly problem: Problem;
  readonly result: Result;
  readonly names: Names;
  readonly context: Context;
}

/** One way to go about it. */
export interface Approach {
  /** The values are taken to be at least this share of the multipliers. */
  readonly leastValues: number;
  /** Kinks within this share of the values are made smooth. */
  readonly reach: number;
  readonly steps?: Steps;
}

export interface Solution extends Refined {
  readonly program: Program;
  readonly frame: Frame;
  readonly lifted: Smooth['lifted'] | undefined;
}

/** The ways that are tried in turn. */
export function approachesFor({ problem, result, names, context }: Job): Approach[] {
  const guesses = [
    { leastValues: 0, reach: GUESS.nearKink },
    { leastValues: GUESS.leastValues, reach: GUESS.nearKink },
    { leastValues: GUESS.leastValues, reach: GUESS.farKink },
  ];
  if (!problem.approximate) return context.formulas.hasKinks ? guesses : guesses.slice(0, 2);
  const all = stepsAt(problem, Float64Array.from(result.x), names, context);
  return all.map((steps, k) => ({ steps, ...guesses[k % guesses.length] }));
}

export function refinedSolution(job: Job, approach: Approach): Solution {
  const smooth = job.context.formulas.hasKinks ? smoothNear(job, approach) : undefined;
  const { program, point, scale } = stated(job, smooth, approach);
  const poles = findPoles(program, point);
  const sides = guessSides(program, point, scale);
  const ratios = program.cones.map((rows) => ratioOf(rows, point, scale));
  const magnitudes = { values: point.values.map(Math.abs), multipliers: point.multipliers.map(Math.abs) };
  approach.steps?.sizes.forEach((size, j) => (magnitudes.values[j] = Math.max(magnitudes.values[j], size)));

  const start = { values: point.values.slice(), multipliers: point.multipliers.map((mu, i) => (sides[i] ? mu : 0)) };
  for (const rows of program.cones) {
    // The multiplier of a norm at its kink is not known. Deep inside the polar cone, it holds the norm there at first.
    if (rows.start < program.size + job.names.rows) start.multipliers.set(partOf(point.multipliers, rows), rows.start);
    else
      start.multipliers[rows.start] =
        Math.min(point.multipliers[rows.start], 0) || -scale.multiplier / scale.units[rows.start];
  }
  // The multipliers of idle constraints are noise, and so is the curvature that they bring.
  const isCurved = point.hessian.some(Boolean) && program.total > program.size;
  const frame = {
    scale: isCurved ? scaleAt(program, withoutNoise(program, program.at(start)), approach.leastValues) : scale,
    ratios,
    magnitudes,
    poles,
  };
  return { ...refine(program, start, sides, frame), program, frame, lifted: smooth?.lifted };
}

/** The form with all kinks lifted has derivatives wherever the solve ended, and so gives the sizes that tell which are near. */
function smoothNear(job: Job, approach: Approach): Smooth {
  const { names, context } = job;
  const { program, point, scale } = stated(job, context.formulas.smooth(), approach);
  const reach = scale.units.map((unit) => approach.reach * scale.value * unit);
  const inCone = new Uint8Array(program.total);
  for (const rows of program.cones) inCone.fill(1, rows.start, rows.start + rows.cone.dimension);
  function matters(index: number): boolean {
    const i = index < names.size ? index : index - names.size + program.size;
    const value = point.values[i];
    return inCone[i] === 1 || gapOf(program, i, nearerSide(program, i, value), value) <= reach[i];
  }
  return context.formulas.smooth({ x: point.values.subarray(0, names.size), reach, matters });
}

function stated(
  { problem, result, names, context }: Job,
  smooth: Smooth | undefined,
  { leastValues, steps }: Approach,
): { program: Program; point: Point; scale: Scale } {
  let x: Float64Array = Float64Array.from(result.x);
  let lambda = flatMultipliers(problem, names.rows, result.multipliers);
  const summed = context.withoutLongSums(smooth?.problem ?? problem);
  for (const { forward } of [smooth, summed].filter((each) => each !== undefined)) {
    [x, lambda] = [forward.point(x), forward.multipliers(lambda, x)];
  }
  const program = new Program(
    (summed ?? smooth)?.problem ?? problem,
    names,
    smooth?.kinks ?? new Map(),
    context,
    steps,
  );
  const start: PrimalDual = noMove(program);
  start.values.set(x);
  lambda.forEach((value, i) => (start.multipliers[x.length + i] = value * program.weights[x.length + i]));
  const point = withoutNoise(program, program.at(start));
  return { program, point, scale: scaleAt(program, point, leastValues) };
}
