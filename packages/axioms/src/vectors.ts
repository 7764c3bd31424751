export type Vector = Float64Array;

/** a + t·b. */
export const along = (a: Vector, t: number, b: Vector): Vector => a.map((entry, i) => entry + t * b[i]);

export const scaled = (t: number, a: Vector): Vector => a.map((entry) => t * entry);

/** What `write` leaves in a vector of `length` NaNs, so that an entry which it skips shows. */
export function written(length: number, write: (out: Vector) => void): Vector {
  const out = new Float64Array(length).fill(NaN);
  write(out);
  return out;
}

/** A number or a vector, for messages. */
export const show = (value: number | Vector): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(6))) : `[${Array.from(value, show).join(', ')}]`;
