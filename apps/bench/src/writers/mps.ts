/** Bounds on a variable or a row. A missing one is infinite. */
interface Bounds {
  readonly lower?: number;
  readonly upper?: number;
}

/** min ½xᵀPx + Σ cost·x, with bounds on the variables and on linear rows. A row has at least one bound. */
export interface MpsProblem {
  readonly variables: readonly (Bounds & { readonly cost: number })[];
  readonly rows: readonly (Bounds & { readonly linear: readonly (readonly [variable: number, value: number])[] })[];
  /** One triangle of P. */
  readonly quadratic?: readonly (readonly [row: number, column: number, value: number])[];
}

export function writeMps({ variables, rows, quadratic = [] }: MpsProblem): string {
  const columns = variables.map(({ cost }, j) => [` x${j} cost ${cost}`]);
  rows.forEach(({ linear }, i) => linear.forEach(([j, value]) => columns[j].push(` x${j} r${i} ${value}`)));
  const lines = [
    ['ROWS', ' N cost'],
    rows.map(({ lower }, i) => ` ${lower === undefined ? 'L' : 'G'} r${i}`),
    ['COLUMNS', ...columns.map((entries) => entries.join('\n')), 'RHS'],
    rows.map(({ lower, upper }, i) => ` r${i} ${lower ?? upper}`),
    'RANGES',
    rows.flatMap(({ lower, upper }, i) =>
      lower === undefined || upper === undefined ? [] : ` r${i} ${upper - lower}`,
    ),
    'BOUNDS',
    variables.map(({ lower = -Infinity, upper = Infinity }, j) => ` LO x${j} ${lower}\n UP x${j} ${upper}`),
    'QUADOBJ',
    quadratic.map(([i, j, value]) => ` x${i} x${j} ${value}`),
    'ENDATA\n',
  ];
  return lines.flat().join('\n');
}
