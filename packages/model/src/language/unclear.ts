/** A place where numbers may have been meant otherwise than they would be read. */
export interface Unclear {
  readonly offset: number;
  readonly reason: string;
}

/** A bare comma between digits, in a list whose other commas have a space: [0,5, 1,25] and [1,234.5, 2,345.5]. */
const DECIMAL =
  /(?<=, )[-+−]?(?:\d+,\d+|\d{1,3}(?:,\d{3})+\.\d+)(?=, | ?[\])]$)|(?<=^[[(] ?)[-+−]?(?:\d+,\d+|\d{1,3}(?:,\d{3})+\.\d+)(?=, )/g;
/** A bare comma before a zero that no number would begin with: [1,000,2,000]. */
const GROUPED = /(?<=[[(,\s])[-+−]?\d+,0\d+(?:\.\d+)?(?=\s*[,\])])/g;
/** A list such as [08,09,10,01]. */
const PADDED = /^[[(]\s*0\d/;

/** The first comma that may belong to a number, in a list from its opening bracket to its closing one. */
export function unclearComma(list: string, isItem: (offset: number) => boolean = () => true): Unclear | undefined {
  if (!/\d,\d/.test(list)) return undefined;
  const first = (pattern: RegExp, advice: string): Unclear | undefined => {
    for (const { 0: found, index } of list.matchAll(pattern)) {
      if (isItem(index)) return { offset: index, reason: `'${found}' ${advice}` };
    }
    return undefined;
  };
  const grouped = "looks like one number: write decimals with '.', and no thousands separator";
  return (
    (/,0\d/.test(list) && !PADDED.test(list) ? first(GROUPED, grouped) : undefined) ??
    (list.includes(', ')
      ? first(DECIMAL, "may be one number or two: write decimals with '.', or a space after the comma")
      : undefined)
  );
}

/** A gap before a sign that clings to what follows, as in `1 -2`, or a line that begins with a sign. */
const GAP = /(?<![-+−*/^(\s])(?:[^\S\n]+[-+−](?=\S)|\s*\n\s*[-+−])/;

/** Where an item that has only numbers may be two items with no comma between them. One with names is a formula. */
export function missingComma(item: string): Unclear | undefined {
  const gap = GAP.exec(item);
  if (!gap || /[^\d\s.+\-−*/^]/.test(item.replace(/(?<=[\d.])[eEdD](?=[-+−]?\d)|\b(?:pi|inf)\b/g, '0')))
    return undefined;
  const offset = gap.index + gap[0].length - 1;
  const shown = item
    .slice(offset)
    .replace(/^(.\s*\S{1,20})[^]*/, '$1')
    .replace(/\s+/, ' ');
  const reason = `is a comma missing before '${shown}'? For a sum or a difference, put it in parentheses`;
  return { offset, reason };
}
