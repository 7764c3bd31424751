import { AlmError, unknownName } from '@alm/core';
import { Op } from '@alm/graph';
import { parseForRows } from '@alm/model';
import { valuesOf, type Curve } from '../curve.js';
import type { Data } from '../data/data.js';
import { RowFormula } from './formula-curve.js';
import { findHeader, readNames, type Figure, type Names } from './names.js';
import { nodesBehind } from './program.js';

const MIXES_ROWS =
  'each row is predicted from its own cells, so a function cannot combine rows. Only min, max, mean and sum of one ' +
  'whole column can, as in min(t)';

/** The two sides of `y = …`. The right one keeps its place in the text, so that errors can point to it. */
export function splitFormula(formula: string): [response: string, prediction: string] {
  const sign = /^((?:`[^`]*`|[^`=~<>!])*)(==?|~)/.exec(formula);
  if (!sign || sign[1].trim() === '') {
    const reason = "needs the observed column on the left of '=', as in y = a * x + b";
    throw new AlmError('syntax', reason, { path: 'formula' });
  }
  return [sign[1], sign[0].replace(/[^\n]/g, ' ') + formula.slice(sign[0].length)];
}

/** Compiles a formula once, and gives the function that puts it on any rows. Its figures stay those of `data`. */
export function compileFormula(names: Names, data: Data, path: string): (rows: Data) => Curve {
  const numbers = new Map<string, number>();
  for (const [name, { figure, header }] of names.figures) numbers.set(name, figureOf(figure, data.numbers(header)));
  let parsed: ReturnType<typeof parseForRows>;
  try {
    parsed = parseForRows(names.text, { unknowns: names.unknowns, columns: [...names.columns.keys()], numbers });
  } catch (error) {
    throw error instanceof AlmError ? new AlmError(error.code, error.reason, { ...error.place, path }) : error;
  }
  const { graph, rows } = parsed;
  rows.forEach((output, row) => {
    const isForeign = (node: number): boolean => graph.ops[node] === Op.Parameter && graph.first[node] % 2 !== row;
    if (nodesBehind(graph, [output]).some(isForeign)) throw new AlmError('unsupported', MIXES_ROWS, { path });
  });
  const formula = new RowFormula(graph, rows[0], names.unknowns.length);
  const headers = [...names.columns.values()];
  return (table) => {
    const missing = headers.find((header) => !table.names.includes(header));
    if (missing !== undefined) throw new AlmError('unknown-name', `the column '${missing}' is missing`, table.place);
    const columns = headers.map((header) => table.numbers(header));
    return formula.on(columns, table.count);
  };
}

/** A column, or a formula in the columns, for each row. It is NaN only where a cell that it needs is empty. */
export function readColumn(text: string, data: Data, path: string): { values: Float64Array; headers: string[] } {
  const header = findHeader(text.trim(), data.names);
  if (header !== undefined) return { values: data.numbers(header), headers: [header] };
  const names = readNames(text, data.names, path);
  if (names.unknowns.length > 0) throw unknownName('column', names.unknowns[0], data.names, { path });
  const values = valuesOf(compileFormula(names, data, path)(data), new Float64Array(0));
  const headers = [...names.columns.values()];
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    if (headers.some((name) => Number.isNaN(data.numbers(name)[i]))) values[i] = NaN;
    else throw data.error(i, `${text.trim()} is ${values[i]} there`, headers[0]);
  }
  return { values, headers };
}

function figureOf(figure: Figure, column: Float64Array): number {
  const values = column.filter((value) => !Number.isNaN(value));
  if (figure === 'min') return values.reduce((a, b) => Math.min(a, b), Infinity);
  if (figure === 'max') return values.reduce((a, b) => Math.max(a, b), -Infinity);
  return values.reduce((a, b) => a + b, 0) / (figure === 'mean' ? values.length : 1);
}
