const ISO_DATE =
  /^(\d{4})([-/])(\d\d?)\2(\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?(Z|UTC|[-+]\d\d(?::?\d\d)?)?)?$/;

/** The label that a trimmed cell stands for. */
export function toLabel(cell: string): string {
  // Both are ways to keep a spreadsheet from taking a label for a formula or a number.
  if (/^'(?:'*[-=+@\t\n]|[\d.,]+$)/.test(cell)) return cell.slice(1);
  if (/^="[^"]*"$/.test(cell)) return cell.slice(2, -1);
  return normalDate(cell) ?? cell;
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
