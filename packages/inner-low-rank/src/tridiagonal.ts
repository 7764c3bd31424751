/** A symmetric tridiagonal matrix that grows by rows. `beside[k]` joins the rows k − 1 and k. */
export class Tridiagonal {
  readonly diagonal: number[] = [];
  readonly beside: number[] = [0];

  /** How many eigenvalues lie below `shift`, by the signs of the pivots. */
  countBelow(shift: number): number {
    const { diagonal, beside } = this;
    let count = 0;
    for (let k = 0, pivot = 1; k < diagonal.length; k++) {
      pivot = diagonal[k] - shift - beside[k] ** 2 / pivot || Number.MIN_VALUE;
      if (pivot < 0) count++;
    }
    return count;
  }

  /** The eigenvalue with this number, from the least, by bisection. */
  eigenvalue(index: number): number {
    const radius = this.diagonal.reduce(
      (most, a, k) => Math.max(most, Math.abs(a) + 2 * this.beside[k], 2 * this.beside[k + 1]),
      0,
    );
    let [low, high] = [-2 * radius, 2 * radius];
    while (high - low > 8 * Number.EPSILON * radius) {
      const middle = (low + high) / 2;
      if (this.countBelow(middle) > index) high = middle;
      else low = middle;
    }
    return low;
  }

  /** The unit eigenvector of an eigenvalue. The factorisations from both ends meet where it is largest. */
  eigenvector(value: number): Float64Array {
    const { diagonal, beside } = this;
    const n = diagonal.length;
    const [down, up, vector] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
    const tiny = Number.EPSILON ** 2;
    for (let k = 0; k < n; k++) down[k] = diagonal[k] - value - (k && beside[k] ** 2 / down[k - 1]) || tiny;
    for (let k = n - 1; k >= 0; k--)
      up[k] = diagonal[k] - value - (k + 1 < n ? beside[k + 1] ** 2 / up[k + 1] : 0) || tiny;
    const defect = (k: number): number => Math.abs(down[k] + up[k] - diagonal[k] + value);
    let twist = 0;
    for (let k = 1; k < n; k++) if (defect(k) < defect(twist)) twist = k;
    vector[twist] = 1;
    for (let k = twist - 1; k >= 0; k--) vector[k] = (-beside[k + 1] * vector[k + 1]) / down[k];
    for (let k = twist + 1; k < n; k++) vector[k] = (-beside[k] * vector[k - 1]) / up[k];
    const norm = Math.sqrt(vector.reduce((sum, entry) => sum + entry * entry, 0));
    return vector.map((entry) => entry / norm);
  }
}
