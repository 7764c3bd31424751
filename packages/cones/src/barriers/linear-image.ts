import type { Barrier } from '@alm/core';

/** The barrier F(Ty) of the cone {y : Ty ∈ K}, where (Ty)ᵢ = factors[i]·y[order[i]] and T is symmetric. */
export function linearImage(
  barrier: Required<Barrier>,
  order: readonly number[],
  factors: readonly number[],
): Required<Barrier> {
  const d = order.length;
  const inverses = factors.map((factor) => 1 / factor);
  const [first, second, third, result] = [d, d, d, d * d].map((length) => new Float64Array(length));
  const vector = result.subarray(0, d);
  /** Multiplies by T, or by its inverse. */
  function map(by: readonly number[], y: Float64Array, out: Float64Array): Float64Array {
    for (let i = 0; i < d; i++) out[i] = by[i] * y[order[i]];
    return out;
  }
  return {
    degree: barrier.degree,
    centre(out) {
      barrier.centre(vector);
      map(inverses, vector, out);
    },
    value: (y) => barrier.value(map(factors, y, first)),
    gradient(y, out) {
      barrier.gradient(map(factors, y, first), vector);
      map(factors, vector, out);
    },
    hessian(y, out) {
      barrier.hessian(map(factors, y, first), result);
      for (let j = 0; j < d; j++) {
        for (let i = 0; i < d; i++) out[i + j * d] = factors[i] * factors[j] * result[order[i] + order[j] * d];
      }
    },
    insideDual: (z) => barrier.insideDual(map(inverses, z, first)),
    third(y, u, v, out) {
      barrier.third(map(factors, y, first), map(factors, u, second), map(factors, v, third), vector);
      map(factors, vector, out);
    },
    conjugate(z, out) {
      barrier.conjugate(map(inverses, z, first), vector);
      map(inverses, vector, out);
    },
  };
}
