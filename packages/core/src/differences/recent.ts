import { same } from '../vectors.js';
import * as DIFFERENCES from './tuning.js';

/** What was worked out at the last few points. The oldest record is reused for a new point. */
export class Recent<Record extends { readonly x: Float64Array }> {
  /** The latest comes first. */
  readonly records: Record[] = [];
  private readonly spare: Record[] = [];

  constructor(private readonly create: () => Record) {}

  find(x: Float64Array): Record | undefined {
    const { records } = this;
    const at = records.findIndex((record) => same(record.x, x));
    if (at > 0) records.unshift(...records.splice(at, 1));
    return at < 0 ? undefined : records[0];
  }

  /** Has `write` fill the record for `x`, which is the one that stands if there is one. If that throws, none is left. */
  fill(x: Float64Array, write: (record: Record) => void): Record {
    const { records } = this;
    const old = this.find(x)
      ? records.shift()
      : records.length < DIFFERENCES.remembered
        ? this.spare.pop()
        : records.pop();
    const record = old ?? this.create();
    record.x.set(x);
    write(record);
    records.unshift(record);
    return record;
  }

  clear(): void {
    this.spare.push(...this.records.splice(0));
  }
}
