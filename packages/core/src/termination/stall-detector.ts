/** Tells when an iteration has gone on for too long without a new record in any of the measures that it lowers. */
export class StallDetector {
  #idle = 0;
  readonly #records: number[] = [];

  /** `patience` is the number of steps without a record that make a stall. */
  constructor(private readonly patience: number) {}

  /** Counts a step, as `weight` of them. Its measures are observed next. */
  step(weight = 1): void {
    this.#idle += weight;
  }

  /** Takes the value of measure number `measure`. It is a record if it is below `factor`·(the last record) − `margin`. */
  observe(measure: number, value: number, factor = 1, margin = 0): void {
    if (!(value < factor * (this.#records[measure] ?? Infinity) - margin)) return;
    this.#records[measure] = value;
    this.#idle = 0;
  }

  /** Forgets the records, as when the measures have changed their meaning. */
  reset(): void {
    this.#records.length = this.#idle = 0;
  }

  get stalled(): boolean {
    return this.#idle >= this.patience;
  }
}
