import { AlmError } from '@alm/core';
import { EXIT, type Command } from '../command.js';
import { MANY_FLAGS } from '../many/executor.js';
import { poolFiles } from '../many/files.js';
import { jsonLine, messageOf, printable } from '../output.js';
import { PROBLEM_FLAGS, problemReader } from '../problem.js';
import { CSV_FLAGS, openCsvFiles } from '../solve/csv.js';
import { summary } from '../solve/display.js';
import { solveFile } from '../solve/file.js';
import { SOLVER_FLAGS, solverOptions } from '../solve/options.js';
import { toRecord } from '../solve/record.js';
import { openReport, REPORT_FLAGS } from '../solve/report.js';
import { resultSaver, SAVED_FLAGS, warmStart } from '../solve/saved.js';

/** The flags that bear on the answer. The others may hold what a report must not pass on, such as a server's password. */
const SETTINGS = [
  ...Object.keys({ ...PROBLEM_FLAGS, ...SOLVER_FLAGS }),
  'warm-start',
  'standard-errors',
  'sensitivity',
];

export const solve: Command = {
  name: 'solve',
  operands: 'FILE…',
  summary: 'Solve problems in .yaml, .json, .nl, .mps, .qps, .lp, .dat-s or .cbf files, gzipped or not',
  flags: {
    json: { help: 'Print one line of JSON for each file' },
    all: { help: 'Print every entry of long values and multipliers' },
    trace: { help: 'Print x and λ of every iteration too' },
    'standard-errors': { help: 'Estimate the standard errors of a least-squares fit' },
    sensitivity: { value: 'NAMES', help: 'Differentiate the solution in these parameters; may be repeated' },
    ...CSV_FLAGS,
    ...SAVED_FLAGS,
    ...REPORT_FLAGS,
    ...PROBLEM_FLAGS,
    ...SOLVER_FLAGS,
    ...MANY_FLAGS,
  },

  async run(given, host) {
    if (given.operands.length === 0) throw new AlmError('invalid-option', 'name a file to solve: alm solve FILE…');
    if (given.has('output') && host.runInterruptibly) return host.runInterruptibly(['solve', ...given.words]);
    const json = given.has('json');
    const trace = given.has('trace');
    const standardErrors = given.has('standard-errors') || undefined;
    const read = problemReader(given, host);
    const options = { ...(await solverOptions(given, host)), trace, standardErrors, warmStart: warmStart(given, host) };
    const save = resultSaver(given, host);
    const csv = openCsvFiles(given, host);
    const report = await openReport(given, host, SETTINGS);
    const manner = { table: !json, interruptible: save !== undefined };
    const pool = await poolFiles(given, host, options);
    let code: number = EXIT.solved;
    for (const [i, file] of given.operands.entries()) {
      const pooled = await pool?.next();
      if (i > 0 && !json) host.out('\n');
      try {
        const run = pooled?.(!json) ?? solveFile(file, csv.checked(read(file)), options, host, manner);
        host.out(json ? jsonLine(toRecord(run, trace)) : summary(run.result, run.problem.maximize, given.has('all')));
        for (const warning of run.result.warnings) host.err(`${printable(`alm: ${file}: warning: ${warning}`)}\n`);
        save?.(run.result);
        report?.add(run);
        csv.write(run.result);
        if (run.result.status !== 'optimal') code = Math.max(code, EXIT.notSolved);
      } catch (error) {
        const { code: cause, place } = (error ?? {}) as Partial<AlmError>;
        const message = (place?.file === undefined ? `${file}: ` : '') + messageOf(error);
        if (json) host.out(jsonLine({ file, status: 'error', message, code: cause }));
        else host.err(`alm: ${printable(message)}\n`);
        report?.addError(file, message);
        code = EXIT.badInput;
      }
      await host.flush();
    }
    await pool?.close();
    report?.write();
    return code;
  },
};
