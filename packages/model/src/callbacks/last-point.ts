/** Keeps what a function gave at its last point, for as long as a solve lasts. */
export class LastPoint<Outcome> {
  private readonly x: Float64Array;
  private kept?: { readonly outcome: Outcome };

  constructor(size: number) {
    this.x = new Float64Array(size);
  }

  /** What `work` gives, unless it has just been done at this point. */
  at(x: ArrayLike<number>, work: () => Outcome): Outcome {
    if (this.kept && this.x.every((entry, j) => entry === x[j])) return this.kept.outcome;
    this.kept = undefined;
    this.x.set(x);
    const outcome = work();
    this.kept = { outcome };
    return outcome;
  }

  forget(): void {
    this.kept = undefined;
  }
}
