/** Holds every array of a problem with a few dozen nodes, and takes little longer to allocate than one of them. */
const CHUNK_BYTES = 8192;

/** Hands out arrays of zeros. Small ones share a buffer, since a view costs a fraction of an allocation. */
export class Arena {
  private buffer = new ArrayBuffer(CHUNK_BYTES);
  private used = 0;

  bytes(length: number): Uint8Array {
    const offset = this.take(length);
    return offset < 0 ? new Uint8Array(length) : new Uint8Array(this.buffer, offset, length);
  }

  ints(length: number): Int32Array {
    const offset = this.take(4 * length);
    return offset < 0 ? new Int32Array(length) : new Int32Array(this.buffer, offset, length);
  }

  floats(length: number): Float64Array {
    const offset = this.take(8 * length);
    return offset < 0 ? new Float64Array(length) : new Float64Array(this.buffer, offset, length);
  }

  /** Where the bytes begin in the buffer, or −1 if they deserve a buffer of their own. */
  private take(bytes: number): number {
    if (bytes > CHUNK_BYTES / 2) return -1;
    if (this.used + bytes > CHUNK_BYTES) {
      this.buffer = new ArrayBuffer(CHUNK_BYTES);
      this.used = 0;
    }
    const offset = this.used;
    this.used += (bytes + 7) & ~7;
    return offset;
  }
}
