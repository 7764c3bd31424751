/** Enough for a few runs that share a thread, while a long list of large files does not fill its memory. */
const KEPT = 4;

/** Remembers what was made for the last few keys. Each job arrives as a new copy, so keys are compared as data. */
export function createRecent(): <Value>(key: unknown, make: () => Value) => Value {
  const entries: { key: unknown; value: unknown }[] = [];
  return <Value>(key: unknown, make: () => Value) => {
    const at = entries.findIndex((entry) => same(entry.key, key));
    const entry = at < 0 ? { key, value: make() } : entries.splice(at, 1)[0];
    if (entries.unshift(entry) > KEPT) entries.pop();
    return entry.value as Value;
  };
}

/** The order of keys counts, as it is the order of a model's variables. */
function same(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  if (a instanceof Date || b instanceof Date) return a instanceof Date && b instanceof Date && Object.is(+a, +b);
  if (isList(a) !== isList(b)) return false;
  const [first, second] = isList(a) ? [a, b as unknown[]] : [Object.entries(a), Object.entries(b)];
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (!same(first[i], second[i])) return false;
  return true;
}

const isList = (value: object): value is ArrayLike<unknown> => Array.isArray(value) || value instanceof Uint8Array;
