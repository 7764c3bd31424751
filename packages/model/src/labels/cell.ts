// What one cell of a table means, as a label and as a number.
import type { Cell } from '../tables.js';

export type Label = string | number;

const DAY = 86_400_000;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+]\d\d:\d\d)?)?$/;
const WORDS = new Map(Object.entries({ true: 1, false: 0, inf: Infinity, '-inf': -Infinity }));

export const isEmpty = (cell: Cell): boolean =>
  cell === null || cell === undefined || cell === '' || (typeof cell !== 'string' && Number.isNaN(Number(cell)));

export const isCell = (cell: unknown): cell is Cell =>
  typeof cell === 'object' ? !cell || cell instanceof Date : typeof cell !== 'function' && typeof cell !== 'symbol';

/** An empty cell gives '', and a date its ISO text. */
export function labelOf(cell: Cell): Label {
  if (isEmpty(cell)) return '';
  if (cell instanceof Date) return cell.toISOString().replace('T00:00:00.000Z', '');
  return typeof cell === 'number' ? cell : String(cell);
}

/** The same for labels that match: 7 and '7', or two spellings of an accent in Unicode. '007' is not 7. */
export function keyOf(label: Label): Label {
  if (typeof label === 'number') return label;
  return String(Number(label)) === label ? Number(label) : label.normalize();
}

/** NaN if it is empty or no number. A date is the days since 1970-01-01, in UTC unless it names a zone. */
export function numberOf(cell: Cell): number {
  if (typeof cell !== 'string') return isEmpty(cell) ? NaN : Number(cell) / (cell instanceof Date ? DAY : 1);
  const text = cell.trim();
  if (DECIMAL.test(text)) return Number(text);
  const [, date, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  if (!date) return WORDS.get(text.toLowerCase()) ?? NaN;
  // Date.parse takes 30 February for a day in March.
  if (new Date(date).getUTCDate() !== Number(date.slice(-2))) return NaN;
  return Date.parse(`${date}T${time}${zone}`) / DAY;
}

/** A label as a formula would write it. */
export const quoted = (label: Label): string => `'${String(label).slice(0, 60).replaceAll("'", "''")}'`;
