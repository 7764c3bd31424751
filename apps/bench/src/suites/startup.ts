import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { home } from '../home.js';
import { duration, ratio, target, targets } from '../output/table.js';
import { median } from '../statistics.js';
import type { Suite } from '../suite.js';
import { timed } from '../timing.js';

const ROUNDS = 15;

/** The point of the unit disc nearest to (3, 4) is at distance 4. A wrong answer gives an exit code. */
const solving = (problem: string): string => `import { solve } from '@alm/solver';
const { status, objective } = solve(${problem});
if (status !== 'optimal' || !(Math.abs(objective - 16) < 1e-4)) process.exitCode = 1;`;

const HS71 = `variables:
  x: { size: 4, lower: 1, upper: 5, start: [1, 5, 5, 1] }
minimize: x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]
constraints:
  product: prod(x) >= 25
  sphere: sum(x^2) == 40
`;

const PROGRAMS = [
  ['Bare Node', ''],
  ['Import only', "import '@alm/solver';"],
  [
    'Import and solve formulas',
    solving("{ variables: { x: { size: 2 } }, minimize: 'sum((x - [3, 4])^2)', constraints: ['sum(x^2) <= 1'] }"),
  ],
  [
    'Import and solve plain functions',
    solving(
      '{ start: [0, 0], minimize: ([a, b]) => (a - 3) ** 2 + (b - 4) ** 2, constraints: [{ value: ([a, b]) => a * a + b * b, upper: 1 }] }',
    ),
  ],
];

export const startup: Suite = {
  name: 'startup',
  summary: 'A new process that solves a tiny problem with the built @alm/solver or the command, beside bare Node',
  async run({ timeLimit, scratch }) {
    const model = join(scratch, 'hs71.yaml');
    writeFileSync(model, HS71);
    const processes: [name: string, words: string[]][] = [
      ...PROGRAMS.map(([name, program]): [string, string[]] => [name, ['--input-type=module', '-e', `${program};`]]),
      ['node -e 0', ['-e', '0']],
      ['alm solve --json', [home('../cli/bin/alm.js'), 'solve', '--json', model]],
    ];
    const samples = processes.map((): number[] => []);
    const options = { cwd: home(), encoding: 'utf8', timeout: Math.ceil(1000 * timeLimit) } as const;
    for (let round = 0; round < ROUNDS; round++) {
      processes.forEach(([name, words], k) => {
        const [run, seconds] = timed(() => spawnSync(process.execPath, words, options));
        if (run.status !== 0)
          throw new Error(`'${name}' failed: ${run.error?.message ?? (run.stderr || 'wrong answer')}`);
        samples[k].push(seconds);
      });
    }
    const times = samples.map(median);
    const extra = times.map((seconds) => duration(seconds - times[0]));
    return {
      tables: [
        targets(
          target('More than bare Node, with formulas', extra[2], 'at most', duration(0.06)),
          target('More than bare Node, with plain functions', extra[3], 'at most', duration(0.06)),
          target('The command, over node -e 0', ratio(times[5] / times[4]), 'at most', ratio(2)),
        ),
        {
          name: 'runs',
          header: ['Process', `Median of ${ROUNDS}`, 'More than bare Node'],
          rows: processes.map(([name], k) => [
            name,
            duration(times[k]),
            k > 0 && k < PROGRAMS.length ? extra[k] : undefined,
          ]),
        },
      ],
    };
  },
};
