import { largest } from '@alm/core';
import { interval, type Interval } from '@alm/interval';
import { firstOrder, secondOrder } from './forms.js';
import { settings } from './settings.js';
import type { Formula } from './term.js';

/**
 * Whether a function is proved to fall to −∞ along the ray in `box` that heads for the distant point `far`: from some
 * place on, its slope stays below a negative number, or is negative there and never rises.
 */
export function isUnboundedAlongRay(formula: Formula, box: readonly Interval[], far: Float64Array): boolean {
  const size = largest(far);
  if (!(size > 0 && size < Infinity)) return false;
  return [settings.ray.negligibleEntry, 0].some((least) => {
    const direction = far.map((entry, j) => {
      const open = entry > 0 ? box[j].upper === Infinity : box[j].lower === -Infinity;
      return open && Math.abs(entry) > least * size ? entry / size : 0;
    });
    const origin = far.map((entry, j) => (direction[j] ? Math.min(Math.max(0, box[j].lower), box[j].upper) : entry));
    const along: Formula = (m, [t]) =>
      formula(
        m,
        box.map((_, j) => m.sum([t], [direction[j]], origin[j])),
      );
    const falls = (where: Interval): boolean => {
      const { value, slopes } = firstOrder(along, [where]);
      return value.defined && slopes[0] !== undefined && slopes[0].defined && slopes[0].upper < 0;
    };
    return settings.ray.starts.some((from) => {
      const tail = interval(from, Infinity);
      return falls(tail) || (falls(interval(from)) && (secondOrder(along, [tail])?.[0][0].upper ?? 1) <= 0);
    });
  });
}
