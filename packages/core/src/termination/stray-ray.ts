// The entries of a cone may be in unlike units, so a ray can be near the cone while its small entries are far from
// what the cone asks of them. Here each entry is judged beside its own terms.
import { projectRows } from '../form/layout.js';
import { dot, largest, same, zeros } from '../vectors.js';
import type { Ending } from './candidate.js';
import { certifyInfeasible, certifyUnbounded, jacobianOf, trimmed } from './certificates.js';
import { admitsMatrix, admitsRotated, admitsVector } from './entrywise.js';
import { iterateAt } from './iterate-at.js';
import { sharpen, sumsOf, type Triplets } from './sharpen.js';
import { conicCancellation, cuts, levelRatio, promising, stray } from './tuning/certificates.js';

/** Withdraws a status whose ray does not pass that test. */
export function endIfRayStrays(ending: Ending): Ending | undefined {
  const { ray } = ending;
  return (
    ray &&
    ('direction' in ray ? endIfDirectionStrays(ending, ray.direction) : endIfMultipliersStray(ending, ray.multipliers))
  );
}

/** The projection on a rotated cone rounds its lesser bound away. A proof must not rest on the entries that needed it. */
function endIfMultipliersStray(ending: Ending, multipliers: Float64Array): Ending | undefined {
  const { last } = ending;
  const kept = multipliers.slice();
  for (const { cone, start, end } of last.formulation.stated.layout.terms) {
    if (cone.symmetric?.standard !== 'rotated-second-order') continue;
    const sizes = kept.subarray(start, end).map(Math.abs);
    if (!admitsRotated(1, sizes, sizes)) kept.fill(0, start + 2, end);
  }
  if (same(kept, multipliers)) return undefined;
  const ray = certifyInfeasible(iterateAt(last), kept);
  return ray
    ? { ...ending, ray }
    : { status: 'stalled', last, reason: 'the constraints only just fail to contradict each other' };
}

/**
 * Withdraws `unbounded` if neither the ray nor a leading part of it gives a proof. A problem may be unbounded along a curve
 * alone, as x is under x² ≤ t. So a leading part that costs nothing may outrun the rest, and make room for it.
 */
function endIfDirectionStrays(ending: Ending, ray: Float64Array): Ending | undefined {
  const { last } = ending;
  const { layout } = last.formulation.stated;
  const point = iterateAt(last);
  const jacobian = jacobianOf(point);
  /** Positive in the rows that such a part moves. */
  let outrun = zeros(point.y.length);
  const strays = (direction: Float64Array): boolean => {
    const [image, sizes] = sumsOf(jacobian, direction);
    const inside = projectRows(layout, image);
    return layout.terms.some(({ cone, start, end }) => {
      const [y, terms, nearest, free] = [image, sizes, inside, outrun].map((v) => v.subarray(start, end));
      if (cone.order) return !admitsMatrix(cone, cone.order, y, terms, free);
      if (y.some((value, i) => terms[i] > 0 && Math.abs(value - nearest[i]) > stray * terms[i])) return true;
      return largest(free) === 0 && !admitsVector(cone, y, terms, nearest);
    });
  };
  if (!strays(ray)) return undefined;
  const provedBy = (direction: Float64Array): Ending | undefined => {
    const other = certifyUnbounded(point, direction);
    return other && 'direction' in other && !strays(other.direction) ? { ...ending, ray: other } : undefined;
  };
  for (let cut = levelRatio; cut > levelRatio * cuts[0]; cut *= levelRatio) {
    const part = trimmed(ray, cut);
    const cost = dot(point.gradient, part);
    const proved =
      cost < 0 &&
      (provedBy(part) ?? provedBy(onFace(jacobian, part, promising)) ?? provedBy(onFace(jacobian, part, stray)));
    if (proved) return proved;
    const costless = cost <= conicCancellation * dot(point.gradient.map(Math.abs), part.map(Math.abs));
    if (costless && !strays(part)) outrun = sumsOf(jacobian, part)[1];
  }
  return { status: 'stalled', last, reason: 'the objective improves along a direction that only just leaves a cone' };
}

/** The direction, moved so that the rows which cancel to this `share` vanish. On a face of a cone they must. */
function onFace(jacobian: Triplets, direction: Float64Array, share: number): Float64Array {
  const [image, sizes] = sumsOf(jacobian, direction);
  const moved = direction.slice();
  sharpen(jacobian, (i) => Math.abs(image[i]) <= share * sizes[i], moved, direction.map(Math.abs));
  return moved;
}
