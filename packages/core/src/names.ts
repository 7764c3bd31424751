/** Keyboards type mu as the micro sign or as the Greek letter, and an accent as one character or as two. */
const folded = (name: string): string => name.normalize().replaceAll('\u00b5', '\u03bc');

/** The one among `known` that is `name`, or else the first that is the same text typed another way. */
export function matchName(name: string, known: Iterable<string>): string | undefined {
  const names = [...known];
  if (names.includes(name)) return name;
  const wanted = folded(name);
  return names.find((candidate) => folded(candidate) === wanted);
}
