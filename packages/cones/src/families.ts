import { AlmError, type Cone, type ConeFamily } from '@alm/core';
import { productOf } from './product.js';

/**
 * The family of a cone of three entries, whose parameters have these defaults. A size of 3k means k such cones, one
 * after another.
 */
export function triples<P extends object>(make: (parameters: P) => Cone, defaults: P): ConeFamily {
  const family: ConeFamily = (size, given) => {
    const cone = make({ ...defaults, ...given });
    if (size === 3) return cone;
    if (Number.isSafeInteger(size / 3) && size > 0) return productOf(new Array<Cone>(size / 3).fill(cone));
    const reason = `the ${cone.name} cone has three entries, so the size must be a multiple of 3, not ${String(size)}`;
    throw new AlmError('size-mismatch', reason);
  };
  return Object.assign(family, { parameters: Object.keys(defaults) });
}
