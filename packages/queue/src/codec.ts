/** Begins a string that stands for what JSON lacks. Text that itself begins so gets a second one. */
const MARK = '~';

/** JSON that keeps infinities, NaN, −0, dates and the bytes of a plain `Uint8Array`. */
export function encode(data: unknown): string {
  return JSON.stringify(data, function (this: Record<string, unknown>, key, value: unknown) {
    if (typeof value === 'number') {
      return Object.is(value, -0) ? `${MARK}n-0` : Number.isFinite(value) ? value : `${MARK}n${value}`;
    }
    // A date has turned itself into text by now.
    if (this[key] instanceof Date) return `${MARK}d${Number(this[key])}`;
    if (value instanceof Uint8Array) return `${MARK}b${Buffer.from(value).toString('base64')}`;
    return typeof value === 'string' && value.startsWith(MARK) ? MARK + value : value;
  });
}

export function decode<Data>(text: string): Data {
  return JSON.parse(text, (_key, value: unknown) => {
    if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
    if (value[1] === 'n') return Number(value.slice(2));
    if (value[1] === 'd') return new Date(Number(value.slice(2)));
    return value[1] === 'b' ? new Uint8Array(Buffer.from(value.slice(2), 'base64')) : value.slice(1);
  });
}
