export type Vector = Float64Array;

// Plain loops, since the searches spend much of their time here, and `map` on typed arrays is several times slower.

/** a + t·b. */
export function along(a: Vector, t: number, b: Vector): Vector {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i] + t * b[i];
  return out;
}

export function scaled(t: number, a: Vector): Vector {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) out[i] = t * a[i];
  return out;
}

/** What `write` leaves in a vector of `length` NaNs, so that an entry which it skips shows. */
export function written(length: number, write: (out: Vector) => void): Vector {
  const out = new Float64Array(length).fill(NaN);
  write(out);
  return out;
}

/** A number or a vector, for messages. */
export const show = (value: number | Vector): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(6))) : `[${Array.from(value, show).join(', ')}]`;
