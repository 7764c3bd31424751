import { AlmError, matchName } from '@alm/core';
import { readProblem, type ProblemFile, type ReadOptions } from '@alm/formats';
import type { FileSource } from '@alm/parallel';
import { flagError } from '../arguments.js';
import { EXIT, type Command } from '../command.js';
import { csvTable } from '../many/csv.js';
import { fileJob, MANY_FLAGS, openExecutor } from '../many/executor.js';
import { toRun } from '../many/files.js';
import { readGrid } from '../many/grid.js';
import { jsonLine, printable } from '../output.js';
import { PROBLEM_FLAGS, problemReader } from '../problem.js';
import { SOLVER_FLAGS, solverOptions } from '../solve/options.js';
import { toRecord } from '../solve/record.js';

/** A warning that is the same at many points is printed once. Those that differ must not fill the memory. */
const REMEMBERED_WARNINGS = 1000;

export const sweep: Command = {
  name: 'sweep',
  operands: 'FILE',
  summary: 'Solve a model at many values of its parameters, and print a table as CSV',
  flags: {
    vary: { value: 'NAME=VALUES', help: 'A,B,… or FROM:TO:COUNT or FROM:TO:COUNT:log; repeat it for a grid' },
    json: { help: 'Print one line of JSON for each solve' },
    ...MANY_FLAGS,
    ...PROBLEM_FLAGS,
    ...SOLVER_FLAGS,
  },

  async run(given, host) {
    if (given.operands.length !== 1 || !given.has('vary')) {
      throw new AlmError('invalid-option', 'name one file and what to vary: alm sweep FILE --vary NAME=FROM:TO:COUNT');
    }
    const [file] = given.operands;
    const grid = readGrid(given.all('vary'));
    const names = Object.keys(grid);
    problemReader(given, host);
    const job = fileJob(file, given, host, await solverOptions(given, host));
    const fixed = names.find((name) => matchName(name, Object.keys(job.parameters ?? {})));
    if (fixed !== undefined) throw flagError('vary', `'${fixed}' is also given to --set`);
    const { content, tables } = job.problem as FileSource;
    const read = (parameters: ReadOptions['parameters']): ProblemFile =>
      readProblem(content, { file, tables, relax: given.has('relax'), parameters });
    // A broken file or a misspelt name is reported once, and not for each point.
    read({ ...job.parameters, ...grid });

    const parallel = await import('@alm/parallel');
    const many = await openExecutor(given, host);
    const table = given.has('json') ? undefined : csvTable(names, () => variablesOf(read(job.parameters)));
    const warned = new Set<string>();
    let code: number = EXIT.solved;
    try {
      for await (const point of parallel.sweep(job, grid, many)) {
        const { parameters, result, error } = point;
        if (table) host.out(table.add(point));
        else if (error)
          host.out(jsonLine({ parameters, file, status: 'error', message: error.message, code: error.code }));
        else host.out(jsonLine({ parameters, ...toRecord(toRun(file, point), false) }));
        const omitted = (table?.omitted(point) ?? []).map((name) => `'${name}' has no column; --json gives its values`);
        if (warned.size > REMEMBERED_WARNINGS) warned.clear();
        for (const warning of [...(result?.warnings ?? []), ...omitted]) {
          if (!warned.has(warning)) host.err(`${printable(`alm: ${file}: warning: ${warning}`)}\n`);
          warned.add(warning);
        }
        if (result?.status !== 'optimal') code = Math.max(code, error ? EXIT.badInput : EXIT.notSolved);
        await host.flush();
      }
      if (table) host.out(table.end());
    } finally {
      await many.executor.close();
    }
    return code;
  },
};

/** The names of a model's variables, or none if it has a mistake, which the rows of its points then report. */
function variablesOf(model: ProblemFile): string[] {
  try {
    return model.build().variables?.map(({ name }) => name) ?? [];
  } catch (error) {
    if (error instanceof AlmError) return [];
    throw error;
  }
}
