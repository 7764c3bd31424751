import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from '@alm/core';
import { home } from '../home.js';
import { onPath } from '../process/command.js';
import type { Contender, Task } from './contender.js';
import { solveNatively, type Program } from './native.js';
import { readSol } from './sol.js';

/** By the hundreds of AMPL's result code. */
const STATUSES = ['optimal', 'inaccurate', 'infeasible', 'unbounded', 'limit'];

/** What a command prints, if it succeeds. */
function printed(file: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(file, args, { encoding: 'utf8', timeout: 60_000 });
  return status === 0 ? stdout.trim() : undefined;
}

/** The driver compiled against the Ipopt that pkg-config finds and Debian's libamplsolver-dev, or else `ipopt` from the PATH. */
function locate(scratch: string): { file: string; version: string } | undefined {
  const flags = printed('pkg-config', '--cflags', 'ipopt')?.split(/\s+/).filter(Boolean);
  const file = join(scratch, 'ipopt');
  const libraries = printed('pkg-config', '--variable=libdir', 'ipopt');
  const rest = [
    `-L${libraries}`,
    `-Wl,-rpath,${libraries}`,
    '-I/usr/include/ampl-netlib-solvers',
    '-lipopt',
    '-lamplsolver',
    '-lm',
    '-ldl',
  ];
  if (flags && printed('cc', '-O2', '-o', file, home('native', 'ipopt.c'), ...flags, ...rest) !== undefined) {
    return { file, version: `Ipopt ${printed('pkg-config', '--modversion', 'ipopt')}, timed after reading the file` };
  }
  const found = onPath('ipopt');
  return found ? { file: found, version: `${printed(found, '-v') ?? 'Ipopt'}, timed as a whole process` } : undefined;
}

const program = (file: string, { timeLimit }: Task, { maximize }: Problem): Program => ({
  file,
  args: ['problem', '-AMPL'],
  input: 'problem.nl',
  output: 'problem.sol',
  prepare: (folder) => writeFileSync(join(folder, 'ipopt.opt'), `print_level 0\nmax_cpu_time ${timeLimit}\n`),
  read(solution, finished) {
    const { x, duals, code } = readSol(solution);
    // AMPL has ∇f = Jᵀy for either sense.
    const multipliers = duals.map((dual) => (maximize ? dual : -dual));
    const seconds = Number(/solve seconds (\S+)/.exec(finished.printed)?.[1] ?? finished.seconds);
    const count = /^iterations (\d+)/m.exec(finished.printed)?.[1];
    const steps = count === undefined ? undefined : Number(count);
    return [{ status: STATUSES[Math.floor(code / 100)] ?? 'failed', x, multipliers, steps }, seconds];
  },
});

export const ipopt: Contender = {
  name: 'ipopt',
  takes: (_, format) => format === 'nl',
  find(scratch) {
    const found = locate(scratch);
    return (
      found && {
        version: found.version,
        solve: (task, problem) => solveNatively(program(found.file, task, problem), task),
      }
    );
  },
};
