/** Makes a generator of numbers that are uniform in (0, 1). The same whole number as `seed` gives the same sequence. */
export function seededRandom(seed: number): () => number {
  // A Weyl sequence passed through MurmurHash3's finaliser, so that neighbouring seeds give unrelated sequences.
  let state = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}
