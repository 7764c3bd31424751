import { AlmError } from '@alm/core';
import { readTable } from '@alm/formats';
import { EXIT, type Command } from '../command.js';
import { fileWriter } from '../files.js';
import { summary, toRecord } from '../fit/display.js';
import { FIT_FLAGS, fitOptions, TABLE_FLAGS, tableOptions, withFlagNames } from '../fit/options.js';
import { jsonLine, messageOf, printable } from '../output.js';
import { readBytes } from '../problem.js';
import { openReport, settingsOf } from '../solve/report.js';

const USAGE = "name a file, and then a formula in quotes: alm fit data.csv 'y = a * exp(-k * t) + c'";

export const fit: Command = {
  name: 'fit',
  operands: 'FILE FORMULA',
  summary: "Fit a formula such as 'y = a * exp(-k * t)' to the columns of a CSV or TSV file",
  flags: {
    ...FIT_FLAGS,
    json: { help: 'Print one line of JSON' },
    residuals: { help: 'With --json, give the fitted value and the residual of every row too' },
    report: { value: 'FILE', help: 'Write a self-contained web page that plots the data, the curve and the residuals' },
    ...TABLE_FLAGS,
  },

  async run(given, host) {
    const [file, formula] = given.operands;
    if (given.operands.length !== 2 || (file.includes('=') && !/[=~]/.test(formula)))
      throw new AlmError('invalid-option', USAGE);
    const json = given.has('json');
    if (given.has('residuals') && !json) throw new AlmError('invalid-option', 'needs --json', { path: '--residuals' });
    const [options, reading] = [fitOptions(given), tableOptions(given)];
    // The report of a fit is another page, but its file must pass the same checks.
    const writeReport = (await openReport(given, host)) && fileWriter(given.text('report') as string, host);
    const library = await import('@alm/fit');
    try {
      const warnings: string[] = [];
      const data = readTable(readBytes(file, host), { ...reading, file, onWarning: (text) => warnings.push(text) });
      const result = withFlagNames(() => library.fit({ ...options, formula, data }));
      result.warnings.unshift(...warnings);
      host.out(
        json ? jsonLine(toRecord(file, formula, result, given.has('residuals'))) : summary(file, formula, result),
      );
      for (const warning of result.warnings) host.err(`${printable(`alm: ${file}: warning: ${warning}`)}\n`);
      if (writeReport) {
        const settings = settingsOf(given, Object.keys({ ...FIT_FLAGS, ...TABLE_FLAGS }));
        writeReport((await import('@alm/report')).fitPage({ title: file, formula, result, settings }));
      }
      return result.status === 'optimal' ? EXIT.solved : EXIT.notSolved;
    } catch (error) {
      if (!json) throw error;
      host.out(
        jsonLine({ file, status: 'error', message: messageOf(error), code: (error as Partial<AlmError>)?.code }),
      );
      return EXIT.badInput;
    }
  },
};
