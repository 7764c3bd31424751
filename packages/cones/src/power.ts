import { AlmError, type Cone } from '@alm/core';
import { dualPowerBarrier, powerBarrier } from './barriers/power.js';
import { generalPowerBarrier } from './general-power-barrier.js';
import { decomposedCone, dualOf } from './moreau.js';
import { PowerDecomposition } from './power-decomposition.js';
import { checkSize } from './size.js';

function decompositionOf(name: string, alpha: number): PowerDecomposition {
  if (typeof alpha === 'number' && alpha > 0 && alpha < 1) return new PowerDecomposition([alpha, 1 - alpha], 3);
  const reason = `the exponent alpha must lie strictly between 0 and 1, not ${String(alpha)}`;
  throw new AlmError('invalid-problem', reason, { path: name });
}

/** The power cone: the points (x, y, z) with x^α·y^(1−α) ≥ |z| and x, y ≥ 0, for 0 < α < 1. */
export function powerCone(alpha: number): Cone {
  const cone = decomposedCone('power', decompositionOf('power', alpha), powerBarrier(alpha));
  return { ...cone, exponents: [alpha, 1 - alpha] };
}

/** The dual of the power cone: the points (x, y, z) with (x/α)^α·(y/(1−α))^(1−α) ≥ |z| and x, y ≥ 0. */
export function dualPowerCone(alpha: number): Cone {
  const cone = decomposedCone('dual-power', dualOf(decompositionOf('dual-power', alpha)), dualPowerBarrier(alpha));
  return { ...cone, exponents: [alpha, 1 - alpha] };
}

/**
 * The points (x, z) with Π xᵢ^αᵢ ≥ ‖z‖ and x ≥ 0, or the dual cone. The exponents are in the ratio of the weights, which
 * are written as in `1/2/1`.
 */
export function weightedPowerCone(written: string, dimension: number, isDual: boolean): Cone {
  const name = isDual ? 'dual-power' : 'power';
  const weights = written.split('/').map(Number);
  const total = weights.reduce((sum, weight) => sum + weight);
  if (!weights.every((weight) => weight > 0 && weight / total > 0)) {
    const reason = `the weights must be positive numbers with '/' between them, not '${written.slice(0, 40)}'`;
    throw new AlmError('invalid-problem', reason, { path: name });
  }
  checkSize(name, dimension, weights.length + 1);
  const alpha = weights.map((weight) => weight / total);
  const parts = new PowerDecomposition(alpha, dimension);
  const cone = decomposedCone(name, isDual ? dualOf(parts) : parts, generalPowerBarrier(alpha, isDual));
  return { ...cone, exponents: alpha };
}
