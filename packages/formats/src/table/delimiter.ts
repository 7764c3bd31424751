import { isNumber } from './numbers.js';
import { Rows, type Row } from './rows.js';
import { settings } from './settings.js';

/** In the order of preference. The comma is last, since it also stands in numbers and in text. */
const DELIMITERS = ['\t', ';', '|', ','];
/** The delimiter of a file with one column: the unit separator, which no such file holds. */
export const NO_DELIMITER = '\x1f';

/** Excel's first line that states the delimiter. */
export const STATED_DELIMITER = /^"?sep=([^"\n])"?[,;\t ]*(?=\n)/i;

/** A delimiter beside a digit or at the edge of a field, which shows that the row was split at the wrong one. */
const LEFT_OVER = /[;\t|] *-?\d|\d *[;\t|]|^[,;]|[,;]$/;

/** The delimiter that splits the first rows most evenly, and into the most numbers. */
export function detectDelimiter(text: string): string {
  const start = text.slice(0, settings.headLength);
  const head = (delimiter: string): Row[] => new Rows(start, delimiter).head(settings.headRows);
  let [best, most] = [NO_DELIMITER, 0];
  for (const delimiter of DELIMITERS) {
    const score = start.includes(delimiter) ? fitness(head(delimiter)) : 0;
    if (score > most) [best, most] = [delimiter, score];
  }
  if (best === ',' && isOneColumn(head(NO_DELIMITER))) return NO_DELIMITER;
  if (best !== NO_DELIMITER && isEven(head(best))) return best;
  // Labels have blanks in them too, so blanks count only between numbers.
  const rows = head(' ');
  if ((rows.at(-1)?.fields.filter(isNumber).length ?? 0) < 2) return best;
  if (best !== NO_DELIMITER) return isEven(rows) && !rows[0].fields.join('').includes(best) ? ' ' : best;
  const isOneName = rows[0].fields.filter((word) => !/^[([]/.test(word)).length === 1;
  return isOneName && isOneColumn(head(NO_DELIMITER)) ? NO_DELIMITER : ' ';
}

/** Whether all rows have as many fields, apart from the sign of a comment. */
const isEven = (rows: readonly Row[]): boolean =>
  new Set(rows.map(({ fields }) => fields.length - (fields[0] === '#' ? 1 : 0))).size === 1;

/** The number of fields that most rows have. */
export function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { fields } of rows) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  return [...counts].reduce((a, b) => (b[1] >= a[1] ? b : a), [0, 0])[0];
}

function fitness(rows: readonly Row[]): number {
  const split = rows.filter(({ fields, fault }) => fields.length > 1 && !fault);
  // Above the table any line may be a title, but from its first row on most are split.
  const rest = rows.length - rows.indexOf(split[0]);
  if (split.length === 0 || (split.length === 1 && rest > 2) || (split.length < rest / 2 && rest > 5)) return 0;
  // One column of names, some of which have a comma.
  if (rest < rows.length && split.length <= (2 * rest) / 3 && !split.some(({ fields }) => fields.some(isNumber)))
    return 0;
  const width = usualWidth(split);
  let score = 0;
  for (const { fields } of split) {
    if (fields.length === width) score++;
    for (const field of fields) score += isNumber(field) ? 1 : LEFT_OVER.test(field.trim()) ? -1 : 0;
  }
  return Math.max(score, 0.5);
}

/** One name above numbers such as 1,5 or 1 500. */
function isOneColumn([
  {
    fields: [name],
  },
  ...rows
]: readonly Row[]): boolean {
  return !name.includes(',') && !isNumber(name) && rows.length > 0 && rows.every(({ fields }) => isNumber(fields[0]));
}
