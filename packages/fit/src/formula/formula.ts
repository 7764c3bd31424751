import { AlmError, unknownName } from '@alm/core';
import { Op } from '@alm/graph';
import { parseForRows } from '@alm/model';
import { valuesOf, type Curve } from '../curve.js';
import type { Data } from '../data/data.js';
import { SETTINGS } from '../settings.js';
import { RowFormula } from './formula-curve.js';
import { QUOTED, readNames, type ColumnUse, type Figure, type Names } from './names.js';
import { nodesBehind } from './program.js';

const LEFT_SIDE = /* @__PURE__ */ new RegExp(`^((?:${QUOTED}|[^'"=~<>!])*)(==?|~)`);
const MIXES_ROWS =
  'each row is predicted from its own cells, so a function cannot combine rows. Only min, max, mean and sum of one ' +
  'whole column can, as in min(t)';

/** The latest formulas. They hold no data but the last block of rows that they evaluated. */
const compiled = /* @__PURE__ */ new Map<string, RowFormula>();

/** The two sides of `y = …`. The right one keeps its place in the text, so that errors can point to it. */
export function splitFormula(formula: string): [response: string, prediction: string] {
  const sign = LEFT_SIDE.exec(formula);
  if (!sign || sign[1].trim() === '') {
    const reason = "needs the observed column on the left of '=', as in y = a * x + b";
    throw new AlmError('syntax', reason, { path: 'formula' });
  }
  return [sign[1], sign[0].replace(/[^\n]/g, ' ') + formula.slice(sign[0].length)];
}

export const columnIn = (data: Data, { header, condition }: ColumnUse): Float64Array =>
  condition ? data.indicator(header, condition.label, condition.equal) : data.numbers(header);

/** Compiles a formula once, and gives the function that puts it on any rows. Its figures stay those of `data`. */
export function compileFormula(names: Names, data: Data, path: string): (rows: Data) => Curve {
  const numbers = new Map<string, number>();
  for (const [name, { figure, header }] of names.figures) numbers.set(name, figuresOf(data.numbers(header))[figure]);
  const columns = new Map<string, [number, number]>();
  for (const [name, use] of names.columns) {
    const { min, max } = figuresOf(columnIn(data, use));
    if (use.condition && (use.condition.equal ? max === 0 : min === 1))
      throw new AlmError('unknown-name', `no row has '${use.condition.label}' in the column '${use.header}'`, { path });
    columns.set(name, [min, max]);
  }
  // Figures are compiled in, and interp checks the columns' ranges. Otherwise the data have no part in compiling.
  const key =
    numbers.size > 0 || names.text.includes('interp')
      ? undefined
      : `${[...columns.keys()]};${names.unknowns};${names.text}`;
  const formula = (key && compiled.get(key)) || parse(names, columns, numbers, path);
  if (key) compiled.set(key, formula);
  if (compiled.size > SETTINGS.rememberedFormulas) compiled.delete([...compiled.keys()][0]);
  const uses = [...names.columns.values()];
  return (table) =>
    formula.on(
      uses.map((use) => columnIn(table, use)),
      table.count,
    );
}

function parse(
  names: Names,
  columns: Map<string, [number, number]>,
  numbers: Map<string, number>,
  path: string,
): RowFormula {
  let parsed: ReturnType<typeof parseForRows>;
  try {
    parsed = parseForRows(names.text, { unknowns: names.unknowns, columns, numbers });
  } catch (error) {
    throw error instanceof AlmError ? new AlmError(error.code, error.reason, { ...error.place, path }) : error;
  }
  const { graph, rows } = parsed;
  rows.forEach((output, row) => {
    const isForeign = (node: number): boolean => graph.ops[node] === Op.Parameter && graph.first[node] % 2 !== row;
    if (nodesBehind(graph, [output]).some(isForeign)) throw new AlmError('unsupported', MIXES_ROWS, { path });
  });
  return new RowFormula(graph, rows[0], names.unknowns.length);
}

/** A column, or a formula in the columns, for each row. It is NaN only where a cell that it needs is empty. */
export function readColumn(
  text: string,
  data: Data,
  path: string,
  spellings?: Map<string, string>,
): { values: Float64Array; headers: string[] } {
  const whole = text.trim();
  if (data.names.includes(whole)) {
    spellings?.set(whole, whole);
    return { values: data.numbers(whole), headers: [whole] };
  }
  const names = readNames(text, { headers: data.names, path, spellings });
  if (names.unknowns.length > 0) throw unknownName('column', names.unknowns[0], data.names, { path });
  const values = valuesOf(compileFormula(names, data, path)(data), new Float64Array(0));
  const uses = [...names.columns.values()];
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    if (uses.some((use) => Number.isNaN(columnIn(data, use)[i]))) values[i] = NaN;
    else throw data.error(i, `${whole} is ${values[i]} there`, uses[0]?.header);
  }
  return { values, headers: uses.map(({ header }) => header) };
}

/** Empty cells are passed over. */
function figuresOf(column: Float64Array): Record<Figure, number> {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let count = 0;
  for (let i = 0; i < column.length; i++) {
    const value = column[i];
    if (value !== value) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    count++;
  }
  return { min, max, sum, mean: sum / count };
}
