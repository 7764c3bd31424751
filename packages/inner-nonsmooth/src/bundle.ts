import { addScaled, vectors, type Cone, type Term } from '@alm/core';
import { innerProduct, type ProximalFamily } from './proximal.js';
import { settings } from './settings.js';

/** The plane ⟨slope, y⟩ − offset, which lies below Φ, and its weight in ν. */
interface Cut {
  readonly slope: Float64Array;
  /** Workspace: the part of slope − (the first cut's slope) that is orthogonal to those before it. */
  readonly basis: Float64Array;
  offset: number;
  weight: number;
}

/**
 * For any finite Φ that is convex in y, from values and subgradients alone. Φ is modelled by the highest of some
 * tangent planes, ν is the convex combination of their slopes that solves the model's proximal step, and a plane is
 * added at u until the model is exact there. Planes without a weight are dropped, as in Wolfe's nearest-point method,
 * so at most dimension + 1 are kept. They carry over from one step to the next.
 */
export function bundleProximal({ cone, phi }: Term): ProximalFamily {
  const size = cone.dimension;
  const [u] = vectors(1, size);
  const cuts: Cut[] = [];
  const spare: Cut[] = [];
  const height = (cut: Cut): number => innerProduct(cone, cut.slope, u) - cut.offset;

  function drop(k: number): void {
    spare.push(...cuts.splice(k, 1));
  }

  function combine(z: Float64Array, t: number, nu: Float64Array): void {
    nu.fill(0);
    for (const { slope, weight } of cuts) addScaled(nu, weight, slope);
    for (let i = 0; i < size; i++) u[i] = z[i] - nu[i] / t;
  }

  /** Moves the weights to where all cuts are equally high at u, dropping each cut whose weight reaches 0 on the way. */
  function solveModel(z: Float64Array, t: number, nu: Float64Array): void {
    for (let blocking = 0; blocking >= 0;) {
      combine(z, t, nu);
      const change = weightChange(cone, cuts, cuts.map(height), t);
      let length = 1;
      blocking = -1;
      for (let k = 0; k < cuts.length; k++) {
        if (cuts[k].weight + length * change[k] < 0) [length, blocking] = [-cuts[k].weight / change[k], k];
      }
      for (let k = 0; k < cuts.length; k++) cuts[k].weight += length * change[k];
      if (blocking >= 0) drop(blocking);
    }
    const total = cuts.reduce((sum, cut) => sum + cut.weight, 0);
    for (const cut of cuts) cut.weight /= total;
    combine(z, t, nu);
  }

  return (lambda, c) => {
    while (cuts.length) drop(0);
    return (z, t, nu) => {
      if (!(innerProduct(cone, z, z) < Infinity)) return NaN;
      solveModel(z, t, nu);
      for (let added = 0; added < settings.bundle.cutsPerDimension * (size + 2); added++) {
        const value = phi.value(u, lambda, c);
        if (!Number.isFinite(value)) return NaN;
        let model = -Infinity;
        let scale = Math.abs(value);
        for (const cut of cuts) {
          // Rounding, or a Φ that is not convex, can leave a plane above Φ. It is lowered to touch.
          cut.offset += Math.max(0, height(cut) - value);
          model = Math.max(model, height(cut));
          scale = Math.max(scale, Math.sqrt(innerProduct(cone, cut.slope, cut.slope) * innerProduct(cone, z, z)));
        }
        if (value - model <= settings.bundle.gap * scale) break;

        const cut = spare.pop() ?? { slope: u.slice(), basis: u.slice(), offset: 0, weight: 0 };
        phi.gradient(u, lambda, c, cut.slope);
        for (let i = 0; cone.weights && i < size; i++) cut.slope[i] /= cone.weights[i];
        cut.offset = innerProduct(cone, cut.slope, u) - value;
        cut.weight = cuts.length ? 0 : 1;
        cuts.push(cut);
        solveModel(z, t, nu);
        if (!cuts.includes(cut)) break;
      }
      return cuts.reduce((sum, cut) => sum + cut.weight * cut.offset, 0);
    };
  };
}

/**
 * The change δ of the weights, summing to 0, that levels the cuts' heights h. With D the slopes less the first one,
 * DᵀD·δ = t·(h − h₀), which is solved through D = QR since neighbouring cuts are nearly parallel.
 */
function weightChange(cone: Cone, cuts: readonly Cut[], heights: readonly number[], t: number): number[] {
  const change = heights.map((height) => t * (height - heights[0]));
  const { dependence } = settings.bundle;
  const columns: number[][] = [[]];
  for (let k = 1; k < cuts.length; k++) {
    const { slope, basis } = cuts[k];
    const column = (columns[k] = [0]);
    for (let i = 0; i < slope.length; i++) basis[i] = slope[i] - cuts[0].slope[i];
    const floor =
      dependence * Math.sqrt(innerProduct(cone, slope, slope) + innerProduct(cone, basis, basis)) || dependence;
    for (let j = 1; j < k; j++) {
      column[j] = innerProduct(cone, cuts[j].basis, basis);
      addScaled(basis, -column[j], cuts[j].basis);
      change[k] -= column[j] * change[j];
    }
    column[k] = Math.max(floor, Math.sqrt(innerProduct(cone, basis, basis)));
    for (let i = 0; i < slope.length; i++) basis[i] /= column[k];
    change[k] /= column[k];
  }
  for (let k = cuts.length - 1; k > 0; k--) {
    change[k] /= columns[k][k];
    for (let j = 1; j < k; j++) change[j] -= columns[k][j] * change[k];
    change[0] -= change[k];
  }
  return change;
}
