const DAY = 86_400_000;
const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;

/** A date as days since 1970, or NaN if it is none. Text is an ISO date, whose time is UTC unless it has a zone. */
export function daysOf(cell: unknown): number {
  if (cell instanceof Date) return cell.getTime() / DAY;
  const match = typeof cell === 'string' && ISO.exec(cell.trim());
  if (!match) return NaN;
  const [, year, month, day, time = '00:00', zone = 'Z'] = match;
  // Date.parse would take 30 February for a day in March.
  if (+day > 28 && new Date(Date.UTC(+year, +month - 1, +day)).getUTCDate() !== +day) return NaN;
  return Date.parse(`${year}-${month}-${day}T${time}${zone.replace(/(\d\d)(\d\d)/, '$1:$2')}`) / DAY;
}
