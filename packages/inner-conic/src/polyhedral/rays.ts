// How near an iterate is to proving that there is no solution. Each figure is a ray's error over what it proves, with
// the error taken at the iterate's own size, so a problem with a solution of about that size keeps it above 1.
import type { Iterate } from './iterate.js';
import { settings } from './settings.js';

/** For y as a ray with ⟨y, Ax − bounds⟩ > 0 on the whole box. `slope` is room for Aᵀy. */
export function infeasibilityError(iterate: Iterate, slope: Float64Array): number {
  const { xy, z, primalSize, program } = iterate;
  const { n, m, a, b, at, sign, bound, boxSides } = program;
  const { start, index, values } = a;
  slope.fill(0);
  for (let i = 0, k = 0; i < m; i++)
    for (const end = start[i + 1]; k < end; k++) slope[index[k]] += values[k] * xy[n + i];
  let margin = 0;
  for (let i = 0; i < b.length; i++) margin -= b[i] * xy[n + i];
  for (let k = boxSides; k < at.length; k++) margin += sign[k] * bound[k] * z[k];
  for (let k = 0; k < boxSides; k++) {
    const j = at[k];
    if (sign[k] * slope[j] <= 0 || sign[k] * (xy[j] - bound[k]) > settings.rays.distant * (primalSize + 1)) continue;
    margin += slope[j] * bound[k];
    slope[j] = 0;
  }
  let error = 0;
  for (let j = 0; j < n; j++) error += Math.abs(slope[j]) * Math.max(primalSize, 1, Math.abs(xy[j]));
  return margin > 0 ? error / margin : Infinity;
}

/** For x as a ray along which every side and equality goes on holding, with qᵀx < 0 and Px = 0. */
export function unboundednessError(iterate: Iterate): number {
  const { xy, v, z, curvature, program } = iterate;
  const { n, q, b, at, sign } = program;
  const size = Math.max(1, iterate.dualSize);
  let [fall, error] = [0, 0];
  for (let j = 0; j < n; j++) fall -= q[j] * xy[j];
  if (!(fall > 0)) return Infinity;
  for (let j = 0; j < n; j++) error += Math.abs(curvature[j]);
  for (let i = n; i < n + b.length; i++) error += Math.abs(v[i]) * Math.max(size, Math.abs(xy[i]));
  for (let k = 0; k < at.length; k++) error += Math.max(0, -sign[k] * v[at[k]]) * Math.max(size, z[k]);
  return error / fall;
}
