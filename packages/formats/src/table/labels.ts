const ISO_DATE =
  /^(\d{4})([-/])(\d\d?)\2(\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,12}))?)?\s?(Z|UTC|[-+]\d\d(?::?\d\d)?)?)?$/;

/**
 * An apostrophe that keeps a spreadsheet from taking a label for a formula, a number, a date or a truth value. That of
 * 's-Hertogenbosch is part of the name.
 */
const GUARD = /^'\s{0,9}(?:[-=+@＝＋－＠#]|(?:true|false)$|(?=.*\d)(?!.*'$))/i;
const WORD = /\p{L}+/gu;
const PART_OF_NUMBER = /^(?:[etz]|[ap]m|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6})$/i;

function isGuarded(cell: string): boolean {
  if (cell[0] !== "'") return false;
  const guard = GUARD.exec(cell)?.[0].trim();
  return guard === "'" ? (cell.match(WORD) ?? []).every((word) => PART_OF_NUMBER.test(word)) : guard !== undefined;
}

/** The label that a trimmed cell stands for. */
export function toLabel(cell: string): string {
  // Labels that look alike must match: those from web pages have unseen spaces, and a Mac may split accents off.
  const label = /[\u0300-\uffff\u00a0]/.test(cell)
    ? cell
        .replace(/[\u00a0\u202f]/g, ' ')
        .replace(/[\u200b\ufeff]/g, '')
        .normalize()
    : cell;
  if (isGuarded(label)) return label.slice(1);
  // Another way to keep a label from being taken for a number.
  if (/^="[^"]*"$/.test(label)) return label.slice(2, -1);
  return normalDate(label) ?? label;
}

/** `2024-03-01`, or `2024-03-01T09:30:00` if it has a time other than midnight. A fraction and a zone are kept. */
function normalDate(cell: string): string | undefined {
  const match = ISO_DATE.exec(cell);
  if (!match) return undefined;
  const [, year, , month, day, hour = '0', minute = '00', second = '00', fraction = '', zone = ''] = match;
  if (+month < 1 || +month > 12 || +day < 1 || +day > 31) return undefined;
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const time = `${hour.padStart(2, '0')}:${minute}:${second}${`.${fraction}`.replace(/\.?0*$/, '')}`;
  const offset = /^(Z|UTC|[-+][0:]+)$/.test(zone)
    ? 'Z'
    : zone && `${zone.slice(0, 3)}:${zone.slice(3).slice(-2) || '00'}`;
  return time === '00:00:00' && (offset === '' || offset === 'Z') ? date : `${date}T${time}${offset}`;
}
