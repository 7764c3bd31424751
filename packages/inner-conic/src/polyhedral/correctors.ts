// The products s·z that the corrections of a step aim at.
import type { Direction } from './direction.js';
import type { Iterate } from './iterate.js';
import { settings } from './settings.js';

const { step: STEP } = settings;

/** Turns the predictor's target into that of Mehrotra's corrector, and returns the mean s·z that it aims at. */
export function aimCorrector({ s, z, mu, gap, tolerance }: Iterate, predictor: Direction): number {
  const { s: ds, z: dz, target } = predictor;
  const primal = Math.min(1, predictor.primalReach);
  const dual = Math.min(1, predictor.dualReach);
  let predicted = 0;
  for (let k = 0; k < s.length; k++) predicted += (s[k] + primal * ds[k]) * (z[k] + dual * dz[k]);
  const sigma = Math.min(1, predicted / s.length / mu) ** STEP.centringExponent;
  const centre = mu * Math.max(sigma, Math.min(STEP.finalFactor, (STEP.leastGap * tolerance) / gap));
  const trust = Math.min(1, Math.min(primal, dual) / STEP.reliablePredictor);
  for (let k = 0; k < s.length; k++) target[k] = centre - trust * ds[k] * dz[k];
  return centre;
}

/**
 * Writes the target of Gondzio's corrector, which draws in the products that a longer step would leave far from
 * `centre`. Returns by how much that step would be longer, in its two parts together.
 */
export function aimAtCentre({ s, z }: Iterate, direction: Direction, centre: number, out: Float64Array): number {
  const { s: ds, z: dz, target } = direction;
  const primal = Math.min(1, STEP.stretch * direction.primalReach + STEP.extension);
  const dual = Math.min(1, STEP.stretch * direction.dualReach + STEP.extension);
  const low = centre / STEP.spread;
  const high = centre * STEP.spread;
  for (let k = 0; k < s.length; k++) {
    const product = (s[k] + primal * ds[k]) * (z[k] + dual * dz[k]);
    out[k] =
      target[k] + (product < low ? low - product : product < high ? 0 : product < 2 * high ? high - product : -high);
  }
  return primal + dual - direction.length;
}
