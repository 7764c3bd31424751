import { addScaled, dot } from '@alm/core';
import type { Side } from './cone-group.js';
import type { Iterate } from './iterate.js';
import { newPoint, type Point } from './point.js';
import { settings } from './settings.js';
import { largestProduct, scale } from './vectors.js';

const tuning = settings.step;

/** How far s and z go along a step. */
type Lengths = Record<Side, number>;

/** Mehrotra's predictor and corrector. False if it fails or is interrupted, which leaves the point as it was. */
export function takeStep(iterate: Iterate): boolean {
  const { system, point, step, residuals, gap, measures, tolerance, embedding } = iterate;
  if (!system.factor(point, residuals.delta)) return false;
  const error = errorLeft(iterate);
  // Where the last corrector needed no refinement, the predictor is not even checked.
  const rough = iterate.quality === 'direct' ? Infinity : tuning.predictorAccuracy * error;
  embedding?.prepare(system, gap, rough);
  system.solve(residuals, 1, 0, undefined, rough, step);
  embedding?.complete(step, 1, 0);

  const { primal, dual } = longestSteps(iterate, step, 1, tuning.predictorLengthTolerance);
  const reach = Math.min(primal, dual);
  const fall = embedding ? 1 - reach : gapAfter(iterate, primal, dual) / gap;
  // Short steps are a sign of poor centring, which a lower power mends.
  const power = Math.max(1, tuning.centringExponent * reach * (embedding ? iterate.length : reach));
  const sigma = Math.min(1, Math.max(0, fall) ** power);
  const floor = Math.min(tuning.finalGapFactor, (tuning.minGap * tolerance * measures.objectiveSize) / gap);
  const mean = embedding ? (gap + embedding.kappa) / (system.degree + 1) : gap / system.degree;
  const target = Math.max(sigma, floor) * mean;
  const share = embedding || lacksInterior(iterate) ? 1 - sigma : 1;
  const trust = Math.min(1, reach / tuning.reliablePredictor);
  if (trust < 1) scale(trust, step.z, step.z);
  const accuracy = tuning.correctorAccuracy * error;
  iterate.quality = system.solve(residuals, share, target, step, accuracy, step);
  if (iterate.quality === 'poor' && system.stabilise()) return takeStep(iterate);
  embedding?.complete(step, share, target - trust * embedding.dTau * embedding.dKappa);
  if (!isFinitePoint(step)) return false;

  const least = tuning.minFractionToBoundary;
  const most = embedding && !iterate.matrices.length ? tuning.maxEmbeddedFraction : tuning.maxFractionToBoundary;
  const fraction = least + (most - least) * Math.min(reach, iterate.length);
  let lengths = longestSteps(iterate, step, 1 / fraction, tuning.correctorLengthTolerance);
  if (iterate.matrices.length && !embedding && Math.min(lengths.primal, lengths.dual) < tuning.shortCorrector) {
    // A factorisation with matrices is dear enough to be worth a second corrector, which takes the first as its predictor.
    const second = (iterate.spareStep ??= newPoint(point.x.length, point.s.length));
    system.solve(residuals, share, target, step, accuracy, second);
    lengths = preferLonger(iterate, second, lengths, 1 / fraction);
  }
  advance(iterate, fraction, lengths);
  return true;
}

/** Makes `other` the step if it goes further than these `lengths`, and returns those of the step. */
function preferLonger(iterate: Iterate, other: Point, lengths: Lengths, limit: number): Lengths {
  if (!isFinitePoint(other)) return lengths;
  const longer = longestSteps(iterate, other, limit, tuning.correctorLengthTolerance);
  if (!(longer.primal + longer.dual > lengths.primal + lengths.dual)) return lengths;
  iterate.spareStep = iterate.step;
  iterate.step = other;
  return longer;
}

/**
 * Without a strict interior, the iterates grow like the gap over the residuals. The sign of that is a residual far below the
 * gap that still weighs as much, and it should then fall no faster than the gap, as it always does in the embedding.
 */
function lacksInterior({ point, residuals, measures, gap }: Iterate): boolean {
  return (
    Math.max(measures.primal, measures.dual) < tuning.residualLead * measures.gap &&
    Math.abs(dot(point.x, residuals.dual)) + Math.abs(dot(point.z, residuals.primal)) > tuning.residualWeight * gap
  );
}

function isFinitePoint({ x, s, z }: Point): boolean {
  return Number.isFinite(dot(s, z) + dot(x, x));
}

/** The error beside which Newton's equations must be solved accurately. */
function errorLeft({ residuals, equilibration, program, system, gap, measures, tolerance }: Iterate): number {
  const error = largestProduct(residuals.dual, equilibration.columns);
  // A gap far below the tolerance shows that the loop wants more than that.
  const wanted = Math.min(tolerance, measures.gap / tuning.minGap);
  return Math.max(wanted * program.objectiveUnit, Math.min(error, gap / system.degree));
}

function gapAfter({ point, step, gap }: Iterate, primal: number, dual: number): number {
  return gap + primal * dot(step.s, point.z) + dual * dot(point.s, step.z) + primal * dual * dot(step.s, step.z);
}

/** Goes a fraction of the way to the boundary, and less if that would leave the neighbourhood of the central path. */
function advance(iterate: Iterate, fraction: number, { primal, dual }: Lengths): void {
  const { point, step, system } = iterate;
  const after = (): number => gapAfter(iterate, fraction * primal, fraction * dual) / system.degree;
  for (const group of system.groups) {
    for (let cuts = 0; cuts < tuning.maxCuts && group.staysCentral; cuts++) {
      if (group.staysCentral(step, fraction * primal, fraction * dual, iterate.gap / system.degree, after)) break;
      fraction *= tuning.cut;
    }
  }
  addScaled(point.x, fraction * primal, step.x);
  addScaled(point.s, fraction * primal, step.s);
  addScaled(point.z, fraction * dual, step.z);
  iterate.length = fraction * Math.min(primal, dual);
  iterate.embedding?.advance(iterate.length);
  iterate.measure();
}

/** How far s and z can go along the step. P, δ and τ couple the two sides, and then they go equally far. */
function longestSteps(iterate: Iterate, step: Point, limit: number, tolerance: number): Lengths {
  const { point, system, embedding } = iterate;
  let primal = embedding ? embedding.maxStep(limit) : limit;
  for (const group of system.groups) primal = group.maxStep(point.s, step.s, primal, tolerance, 'primal');
  const coupled = embedding !== undefined || iterate.regularised || iterate.program.quadratic.values.length > 0;
  let dual = coupled ? primal : limit;
  for (const group of system.groups) dual = group.maxStep(point.z, step.z, dual, tolerance, 'dual');
  return { primal: coupled ? dual : primal, dual };
}
