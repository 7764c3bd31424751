/** The limits and tuning constants of the table reader. */
export const settings = {
  /** Five times what a spreadsheet holds. A model over so many rows is near the memory that Node allows. */
  maxRows: 5_000_000,
  /** As many as a spreadsheet holds. */
  maxColumns: 16_384,
  /** Rows times columns. A cell takes at least eight bytes. */
  maxCells: 50_000_000,
  /** The rows from which the delimiter, the header and a first guess of each column's kind are taken. */
  headRows: 200,
  /** The characters that those rows may have. It leaves room for a few rows of the widest table. */
  headLength: 1_000_000,
  /** A column's repeated labels are kept once each, until it has so many different ones that this saves little. */
  sharedLabels: 50_000,
  /** How far a total may be from the sum of its column, as a share of the entries' sizes. Both are often rounded. */
  totalTolerance: 0.005,
  /** The characters of a cell that a message quotes. */
  quotedLength: 40,
} as const;

/** A cell or a header as a message shows it: short, on one line, and with no control characters. */
export function quoted(text: string): string {
  const short = text.length > settings.quotedLength ? `${text.slice(0, settings.quotedLength)}…` : text;
  return `'${short.replace(/\p{Cc}/gu, ' ')}'`;
}
