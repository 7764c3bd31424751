import Papa from 'papaparse';

/** The fields of one row, with the blanks round them. */
export interface Row {
  readonly fields: readonly string[];
  /** The line on which it begins. */
  readonly line: number;
  /** What is wrong with its quotes. */
  readonly fault?: string;
}

const QUOTED = '"[^"]*(?:""[^"]*)*"';

const FAULTS: Readonly<Record<string, string>> = {
  MissingQuotes: 'a quote opens in this row and never closes; is one missing, or the file cut short?',
  InvalidQuotes: 'a field in this row goes on after its closing quote; a quote within quotes is written twice, as ""',
};

/** A text that can be split into rows any number of times. The delimiter ' ' stands for any run of blanks. */
export class Rows {
  private readonly text: string;
  private readonly hasQuotes: boolean;

  constructor(
    text: string,
    readonly delimiter: string,
  ) {
    this.hasQuotes = text.includes('"');
    if (delimiter === ' ') this.text = withSingleBlanks(text);
    else this.text = this.hasQuotes ? withBareQuotes(text, delimiter) : text;
  }

  /** Visits each row that has something in it, until `visit` returns false. */
  each(visit: (row: Row) => boolean): void {
    let line = 1;
    Papa.parse<string[]>(this.text, {
      delimiter: this.delimiter,
      newline: '\n',
      // The fast mode first splits the whole text into lines, which doubles the memory.
      fastMode: false,
      step: ({ data: fields, errors }, parser) => {
        const fault = errors.length > 0 ? (FAULTS[errors[0].code] ?? errors[0].message) : undefined;
        if ((fault || fields.some(isFilled)) && !visit({ fields, line, fault })) parser.abort();
        line += this.hasQuotes ? 1 + lineBreaks(fields) : 1;
      },
    });
  }

  /** The first rows. */
  head(count: number): Row[] {
    const rows: Row[] = [];
    this.each((row) => rows.push(row) < count);
    return rows;
  }
}

export const isFilled = (field: string): boolean => field.trim() !== '';

function lineBreaks(fields: readonly string[]): number {
  let count = 0;
  for (const field of fields) for (let at = field.indexOf('\n'); at >= 0; at = field.indexOf('\n', at + 1)) count++;
  return count;
}

/** The library sees an opening quote only right after a delimiter, and a closing one only before it or a line's end. */
function withBareQuotes(text: string, delimiter: string): string {
  const ended = text.endsWith('\n') ? text : `${text}\n`;
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const [begin, blank] = [`(?<![^\\n${mark}])`, `[^\\S\\n${mark}]`];
  if (!new RegExp(`"(?<=${begin}${blank}+")`).test(ended)) return ended;
  return ended.replace(new RegExp(`${begin}${blank}*(${QUOTED})`, 'g'), '$1');
}

function withSingleBlanks(text: string): string {
  return text.replace(new RegExp(`(?<!\\S)${QUOTED}|[ \\t]{2,}|\\t| $|^ `, 'gm'), (match: string, at: number) => {
    if (match[0] === '"') return match;
    return (text[at - 1] ?? '\n') === '\n' || (text[at + match.length] ?? '\n') === '\n' ? '' : ' ';
  });
}
