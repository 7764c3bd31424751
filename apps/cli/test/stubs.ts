interface Parts {
  /** The first line. */
  options?: string;
  maximize?: boolean;
  /** The objective's expression in prefix order, and the records of the bounds. */
  objective?: string;
  row?: string;
  bounds?: [string, string];
  integers?: number;
}

/** (u − 1)² + (v − 2)². */
const DISTANCE = 'o0 o5 o0 v0 n-1 n2 o5 o0 v1 n-2 n2';

/**
 * An .nl file that minimises (u − 1)² + (v − 2)², or maximises its negative, with u + v ≥ 7 and v ≤ 3.
 * The optimum is (4, 3). The optimal value changes at the rate ±6 with the row's bound, and ∓4 with v's.
 */
export function stub(parts: Parts = {}): string {
  const { options = 'g3 1 1 0', maximize = false, objective = DISTANCE, row = '2 7', integers = 0 } = parts;
  const { bounds = ['2 -10', '1 3'] } = parts;
  const header = [
    options,
    '2 1 1 0 0',
    '0 1',
    '0 0',
    '0 2 0',
    '0 0 0 1',
    `0 0 0 0 ${integers}`,
    '2 2',
    '0 0',
    '0 0 0 0 0',
  ];
  const goal = [...(maximize ? ['O0 1', 'o16'] : ['O0 0']), ...objective.split(' ')];
  const linear = ['k1', '1', 'J0 2', '0 1', '1 1', 'G0 2', '0 0', '1 0'];
  return `${[...header, 'C0', 'n0', ...goal, 'r', row, 'b', ...bounds, ...linear].join('\n')}\n`;
}

/** The same, with a second objective: to maximise −(u − 9)² − (v − 1)², whose optimum is (9, 1). */
export const TWO_OBJECTIVES = stub()
  .replace('2 1 1 0 0\n0 1\n', '2 1 2 0 0\n0 2\n')
  .replace('\nr\n', `\nO1 1\n${'o16 o0 o5 o0 v0 n-9 n2 o5 o0 v1 n-1 n2'.replaceAll(' ', '\n')}\nr\n`);

/** A problem and options for each way in which a solve can end, with the status and AMPL's result code. */
export const ENDINGS: [status: string, code: number, nl: string, options: string][] = [
  ['optimal', 0, stub(), 'tol=1e-8'],
  ['infeasible', 200, stub({ bounds: ['1 3', '1 3'] }), 'tol=1e-8'],
  ['unbounded', 300, stub({ objective: 'o16 o0 v0 o2 n0.5 v1' }), 'tol=1e-8'],
  ['iteration-limit', 400, stub(), 'max_iter=0'],
  ['time-limit', 401, stub(), 'max_cpu_time=1e-300'],
  ['stalled', 500, stub({ objective: 'o0 o44 v0 o5 v1 n2', row: '4 7.1', bounds: ['3', '3'] }), 'tol=1e-300'],
  ['evaluation-error', 550, stub({ objective: 'o0 v0 o43 o0 v1 n-5' }), 'tol=1e-8'],
];
