import { projectRows } from '../form/layout.js';
import type { Ending } from './candidate.js';
import { certifyUnbounded, jacobianOf, trimmed } from './certificates.js';
import { Iterate } from './iterate.js';
import { sumsOf } from './sharpen.js';
import { cuts, promising, stray } from './tuning/certificates.js';

/**
 * The entries of a cone of vectors may be in unlike units, so a ray can be near the cone while a small entry
 * has the wrong sign. This withdraws `unbounded` if the ray is no proof without such entries.
 */
export function endIfRayStrays(ending: Ending): Ending | undefined {
  const { ray, last } = ending;
  const { layout } = last.formulation.stated;
  const terms = layout.terms.filter(({ cone }) => !cone.interval && !cone.order);
  if (!ray || !('direction' in ray) || terms.length === 0) return undefined;
  const point = new Iterate(last.formulation);
  point.update(last.x);
  const jacobian = jacobianOf(point);
  const strays = (direction: Float64Array): boolean => {
    const [image, sizes] = sumsOf(jacobian, direction);
    const inside = projectRows(layout, image);
    const isOut = image.map((value, i) => +(sizes[i] > 0 && Math.abs(value - inside[i]) > stray * sizes[i]));
    return terms.some(({ start, end }) => isOut.subarray(start, end).includes(1));
  };
  if (!strays(ray.direction)) return undefined;
  for (const cut of [...cuts, promising]) {
    const other = certifyUnbounded(point, trimmed(ray.direction, cut));
    if (other && 'direction' in other && !strays(other.direction)) return { ...ending, ray: other };
  }
  return { status: 'stalled', last, reason: 'the objective improves along a direction that only just leaves a cone' };
}
