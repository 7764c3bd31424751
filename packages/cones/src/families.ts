import { AlmError, type Cone, type ConeFamily } from '@alm/core';
import { dualPowerCone, powerCone, weightedPowerCone } from './power.js';
import { productOf } from './product.js';

/** A cone of three entries, `size`/3 times over. */
export function triples(cone: Cone, size: number): Cone {
  if (size === 3) return cone;
  if (Number.isSafeInteger(size / 3) && size > 0) return productOf(new Array<Cone>(size / 3).fill(cone));
  const reason = `the ${cone.name} cone has three entries, so the size must be a multiple of 3, not ${String(size)}`;
  throw new AlmError('size-mismatch', reason);
}

/** With `alpha`, which is ½ by default, it makes cones of three entries. With `weights` it makes one of any size. */
export function powerFamily(isDual: boolean): ConeFamily {
  const family: ConeFamily = (size, { alpha, weights } = {}) => {
    if (weights === undefined) return triples((isDual ? dualPowerCone : powerCone)((alpha ?? 0.5) as number), size);
    if (alpha === undefined) return weightedPowerCone(String(weights), size, isDual);
    throw new AlmError('invalid-problem', 'a power cone takes alpha or weights, but not both');
  };
  return Object.assign(family, { parameters: ['alpha', 'weights'] });
}
