import { vectors, type Term } from '@alm/core';
import { innerProduct, type ProximalFamily } from './proximal.js';
import { root } from './root.js';
import { settings } from './settings.js';

/**
 * For Φ = h(dist(y, K)), such as c·dist^α. Then u lies on the normal from P(z) to z, at the distance r where
 * h′(r) = t·(dist(z) − r), or at P(z) if the slope there is already steeper. Every subgradient that it reads is checked
 * to lie along that normal, and once one does not, `fallback` takes over.
 */
export function radialProximal({ cone, phi }: Term, fallback: ProximalFamily): ProximalFamily {
  const [projection, normal, u, gradient] = vectors(4, cone.dimension);
  let radial = true;

  return (lambda, c) => {
    const general = fallback(lambda, c);

    /** h′(r). */
    function slope(r: number): number {
      for (let i = 0; i < u.length; i++) u[i] = projection[i] + r * normal[i];
      phi.gradient(u, lambda, c, gradient);
      for (let i = 0; cone.weights && i < u.length; i++) gradient[i] /= cone.weights[i];
      const along = innerProduct(cone, gradient, normal);
      if (along ** 2 < (1 - settings.radial.alignment) * innerProduct(cone, gradient, gradient)) radial = false;
      return along;
    }

    return (z, t, nu) => {
      if (!radial) return general(z, t, nu);
      cone.project(z, projection);
      for (let i = 0; i < u.length; i++) normal[i] = z[i] - projection[i];
      const distance = Math.sqrt(innerProduct(cone, normal, normal));
      const least = settings.radial.offset * (1 + Math.sqrt(innerProduct(cone, projection, projection)));
      for (let i = 0; i < u.length; i++) nu[i] = t * normal[i];
      if (!(distance > least)) return 0;
      for (let i = 0; i < u.length; i++) normal[i] /= distance;

      const excess = (r: number): number => slope(r) - t * (distance - r);
      const atKink = excess(least);
      const r = atKink < 0 ? root(excess, least, atKink, distance, slope(distance), Number.EPSILON * t * distance) : 0;
      // h′(r) is free of the cancellation in t·(distance − r).
      const length = r ? slope(r) : t * distance;
      if (!radial) return general(z, t, nu);
      for (let i = 0; i < u.length; i++) nu[i] = length * normal[i];
      return r && length * r - phi.value(u, lambda, c);
    };
  };
}
