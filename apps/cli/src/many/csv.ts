import type { Outcome, ParameterValues } from '@alm/parallel';
import { jsonLine, printable } from '../output.js';

type Point = Outcome & { readonly parameters: ParameterValues };

/** The columns that every table has, before and after those of the variables. */
const SOLVED_COLUMNS = ['status', 'objective'];
const WORK_COLUMNS = ['iterations', 'seconds', 'message'];

/**
 * The most rows of errors that wait for a first result. Past that, the output should not be kept back any longer, and it
 * is worth compiling the model once more to learn the variables' names.
 */
export const MAX_HELD_ROWS = 100;

interface CsvTable {
  add(point: Point): string;
  end(): string;
  /** The variables of this point's result that have no column. */
  omitted(point: Point): string[];
}

/**
 * A sweep as CSV. The variables' names come with the first result, so the rows of errors before that are held back. If
 * there are too many of those, the names come from `declaredVariables`.
 */
export function csvTable(parameters: readonly string[], declaredVariables: () => string[]): CsvTable {
  let variables: string[] | undefined;
  const held: Point[] = [];

  function row({ parameters: values, result, error }: Point): string {
    const solved = [
      result?.status ?? 'error',
      result?.objective,
      ...(variables ?? []).map((name) => result?.values[name]),
    ];
    const work = [result?.iterations, result?.seconds, (result ?? error).message];
    return line([...parameters.map((name) => values[name]), ...solved, ...work]);
  }

  function begin(names: string[]): string {
    variables = names;
    return line(header(parameters, names)) + held.splice(0).map(row).join('');
  }

  return {
    add(point) {
      if (variables) return row(point);
      held.push(point);
      if (point.result) return begin(Object.keys(point.result.values));
      return held.length > MAX_HELD_ROWS ? begin(declaredVariables()) : '';
    },
    end: () => (variables ? '' : begin([])),
    omitted: ({ result }) => (result && variables?.length === 0 ? Object.keys(result.values) : []),
  };
}

/**
 * Unique titles. The fixed columns keep theirs, since scripts rely on them. A parameter or variable whose name is taken
 * gets its path in the output of `--json`, such as `values.objective`.
 */
function header(parameters: readonly string[], variables: readonly string[]): string[] {
  const taken = new Set([...SOLVED_COLUMNS, ...WORK_COLUMNS]);
  const titles = (names: readonly string[], group: string): string[] =>
    names.map((name) => {
      let title = name;
      while (taken.has(title)) title = `${group}.${title}`;
      taken.add(title);
      return title;
    });
  return [...titles(parameters, 'parameters'), ...SOLVED_COLUMNS, ...titles(variables, 'values'), ...WORK_COLUMNS];
}

const line = (cells: readonly unknown[]): string => `${cells.map(cell).join(',')}\n`;

function cell(value: unknown): string {
  if (value === undefined) return '';
  if (Number.isFinite(value)) return String(value);
  const text = printable(Array.isArray(value) ? jsonLine(value).trimEnd() : String(value));
  // A spreadsheet would take this for a formula. Some split cells at a semicolon, hence the quotes for that too.
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
