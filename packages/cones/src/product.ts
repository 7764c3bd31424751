import { AlmError, type Cone } from '@alm/core';

/** The product of cones: a point is theirs one after another. The solver gives each factor a Φ and a scale of its own. */
export function product(...cones: Cone[]): Cone {
  cones.forEach((cone: Partial<Cone> | undefined, index) => {
    if (typeof cone?.project === 'function' && Number.isInteger(cone.dimension)) return;
    throw new AlmError('invalid-problem', 'must be a cone, such as secondOrder(3)', { path: `product[${index}]` });
  });
  return productOf(cones.flatMap((cone) => cone.factors ?? [cone]));
}

/** The product of cones that are no products themselves. */
export function productOf(factors: readonly Cone[]): Cone {
  return {
    name: 'product',
    dimension: factors.reduce((sum, cone) => sum + cone.dimension, 0),
    factors,
    project(y, out) {
      let start = 0;
      for (const cone of factors) {
        const end = start + cone.dimension;
        cone.project(y.subarray(start, end), out.subarray(start, end));
        start = end;
      }
    },
  };
}
