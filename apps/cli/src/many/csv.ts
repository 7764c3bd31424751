import type { Result } from '@alm/core';
import type { Outcome, ParameterValues } from '@alm/parallel';
import { csvLine, entryNamesOf, flatten, quantities, type CsvCell } from '@alm/report';
import { jsonLine } from '../output.js';

type Point = Outcome & { readonly parameters: ParameterValues };

/** The columns that every table has, before and after those of the variables. */
const SOLVED_COLUMNS = ['status', 'objective'];
const WORK_COLUMNS = ['iterations', 'seconds', 'message'];

/**
 * The most rows of errors that wait for a first result. Past that, the output should not be kept back any longer, and it
 * is worth compiling the model once more to learn the variables' names.
 */
export const MAX_HELD_ROWS = 100;

/** The most columns for entries of labelled variables. A spreadsheet has 16,384 in all. */
export const MAX_ENTRY_COLUMNS = 16_000;

interface CsvTable {
  add(point: Point): string;
  end(): string;
  /** The variables of this point's result that have no column, or an entry that has none. */
  omitted(point: Point): string[];
}

/**
 * A sweep as CSV. The variables' names come with the first result, so the rows of errors before that are held back. If
 * there are too many of those, the names come from `declaredVariables`.
 */
export function csvTable(parameters: readonly string[], declaredVariables: () => string[]): CsvTable {
  let variables: string[] | undefined;
  /** The variables that have a column for each entry. */
  let spread = new Set<string>();
  const held: Point[] = [];

  function row({ parameters: values, result, error }: Point): string {
    const cells = result && cellsOf(result, spread);
    const solved = [result?.status ?? 'error', result?.objective, ...(variables ?? []).map((name) => cells?.get(name))];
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
      if (point.result) {
        spread = variablesToSpread(point.result);
        return begin([...cellsOf(point.result, spread).keys()]);
      }
      return held.length > MAX_HELD_ROWS ? begin(declaredVariables()) : '';
    },
    end: () => (variables ? '' : begin([])),
    omitted({ result }) {
      const known = new Set(variables);
      const missing = result ? [...cellsOf(result, spread).keys()].filter((name) => !known.has(name)) : [];
      // One entry stands for the others of its variable.
      return [...new Map(missing.reverse().map((name) => [name.split('[')[0], name])).values()].reverse();
    },
  };
}

/** Those with labels, as long as there are columns for them. */
function variablesToSpread(result: Result): Set<string> {
  const spread = new Set<string>();
  let free = MAX_ENTRY_COLUMNS;
  for (const { name, value, axes } of quantities(result, 'variables')) {
    const size = flatten(value).length;
    if (!axes || size > free) continue;
    spread.add(name);
    free -= size;
  }
  return spread;
}

/** The variables' cells by their titles, so that an entry keeps its column if the labels differ between points. */
function cellsOf(result: Result, spread: ReadonlySet<string>): Map<string, unknown> {
  const cells = new Map<string, unknown>();
  for (const quantity of quantities(result, 'variables')) {
    const { name, value } = quantity;
    if (spread.has(name)) {
      const numbers = flatten(value);
      entryNamesOf(quantity).forEach((title, k) => cells.set(title, numbers[k]));
    } else cells.set(name, value);
  }
  return cells;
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

/** An array of any depth is one cell of JSON. */
const line = (cells: readonly unknown[]): string =>
  csvLine(cells.map((value) => (Array.isArray(value) ? jsonLine(value).trimEnd() : (value as CsvCell))));
