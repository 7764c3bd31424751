/** An array with an entry for each node or term. */
export type Column = Uint8Array | Int32Array | Float64Array;

/** A copy with room for `length` entries. */
export function grown<T extends Column>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}
