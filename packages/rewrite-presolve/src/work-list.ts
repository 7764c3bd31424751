/** Indices that wait to be looked at, each at most once. */
export class WorkList {
  private waiting: number[] = [];
  private readonly listed: Uint8Array;

  /** It begins with all of them. */
  constructor(size: number) {
    this.listed = new Uint8Array(size).fill(1);
    for (let index = 0; index < size; index++) this.waiting.push(index);
  }

  get empty(): boolean {
    return this.waiting.length === 0;
  }

  add(index: number): void {
    if (this.listed[index]) return;
    this.listed[index] = 1;
    this.waiting.push(index);
  }

  /** Visits those that wait now. One that is added after its visit waits for the next round. */
  round(visit: (index: number) => void): void {
    const { waiting, listed } = this;
    this.waiting = [];
    for (let k = 0; k < waiting.length; k++) {
      listed[waiting[k]] = 0;
      visit(waiting[k]);
    }
  }
}
