import { eachRecord, type Body } from './body.js';
import { toLabel } from './labels.js';
import { newReading, readNumber, type DecimalMark } from './numbers.js';
import type { Row } from './rows.js';
import { settings } from './settings.js';
import { decideAll, Survey, type Decision } from './survey.js';

/** One column of a file. An empty cell is NaN among numbers, and null among labels. */
export interface Column {
  readonly cells: Float64Array | (string | null)[];
  readonly survey: Survey;
  readonly unclear?: string;
}

/** The columns of a file, one for each field of its header. */
export interface Grid {
  readonly columns: readonly Column[];
  readonly lines: Int32Array;
  readonly last?: Row;
  readonly warnings: readonly string[];
}

export interface ColumnOptions {
  readonly decimal?: DecimalMark;
  /** The columns that are text whatever they hold. */
  readonly text: readonly string[];
  /** No fewer than the rows. */
  readonly capacity: number;
}

/**
 * Keeping each cell as text until its column's kind is known would take several times the memory. So the kinds are guessed
 * from the first rows, and the file is read again in the rare case that a later row proves a guess wrong.
 */
export function readColumns(body: Body, options: ColumnOptions): Grid {
  const { names } = body.header;
  const guess = fill(
    body,
    options,
    names.map(() => 'text'),
    settings.headRows,
  );
  const grid = fill(body, options, guess.kinds, options.capacity);
  const isRight = grid.kinds.every((kind, j) => {
    const { ambiguousPoint, ambiguousComma } = grid.columns[j].survey;
    return (
      kind === guess.kinds[j] || (kind !== 'text' && guess.kinds[j] !== 'text' && !ambiguousPoint && !ambiguousComma)
    );
  });
  return isRight ? grid : fill(body, options, grid.kinds, options.capacity);
}

/** Reads at most `most` rows as `kinds` say, and returns the kinds that those rows call for. */
function fill(
  body: Body,
  { decimal, text }: ColumnOptions,
  kinds: readonly Decision['kind'][],
  most: number,
): Grid & { readonly kinds: Decision['kind'][] } {
  const { names } = body.header;
  const size = Math.min(most, settings.maxRows, Math.floor(settings.maxCells / names.length));
  const builders = kinds.map((kind) => new ColumnBuilder(kind, size));
  const lines = new Int32Array(size);
  let count = 0;
  let last: Row | undefined;
  const warnings = eachRecord(body, (row) => {
    const { fields, line } = (last = row);
    for (let j = 0; j < builders.length; j++) builders[j].add(j < fields.length ? fields[j].trim() : '', count, line);
    lines[count++] = line;
    return count < most;
  });
  const surveys = builders.map(({ survey }, j) => (text.includes(names[j]) ? new Survey() : survey));
  const decisions = decideAll(surveys, body.rows.delimiter, decimal);
  return {
    columns: builders.map(({ numbers, labels, survey }, j) => ({
      cells: numbers?.slice(0, count) ?? labels,
      survey,
      unclear: text.includes(names[j]) ? "the option 'text' makes it a column of labels" : decisions[j].unclear,
    })),
    kinds: decisions.map(({ kind }, j) => (text.includes(names[j]) ? 'text' : kind)),
    lines: lines.slice(0, count),
    last,
    warnings,
  };
}

class ColumnBuilder {
  readonly survey = new Survey();
  readonly numbers?: Float64Array;
  readonly labels: (string | null)[] = [];
  /** The labels of the cells so far that are no numbers. */
  private readonly known = new Map<string, string>();
  private readonly reading = newReading();

  constructor(
    private readonly kind: Decision['kind'],
    size: number,
  ) {
    if (kind !== 'text') this.numbers = new Float64Array(size);
  }

  add(cell: string, row: number, line: number): void {
    const { survey, numbers, reading, known } = this;
    const seen = numbers || known.size === settings.sharedLabels ? undefined : known.get(cell);
    const isNumber = cell !== '' && seen === undefined && readNumber(cell, reading);
    if (isNumber) survey.addNumber(cell, line, reading);
    else if (cell !== '') survey.addText(cell, line);
    if (numbers) {
      const { withPoint, withComma } = reading;
      const takesComma = this.kind === ',' ? !Number.isNaN(withComma) : Number.isNaN(withPoint);
      numbers[row] = !isNumber ? NaN : takesComma ? withComma : withPoint;
    } else if (cell === '' || isNumber) {
      this.labels.push(cell || null);
    } else {
      const label = seen ?? toLabel(cell);
      if (seen === undefined && known.size < settings.sharedLabels) known.set(cell, label);
      this.labels.push(label);
    }
  }
}
