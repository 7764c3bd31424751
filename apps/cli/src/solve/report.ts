import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Problem } from '@alm/core';
import { readableText } from '@alm/formats';
import type { ReportedRun } from '@alm/report';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import { fileWriter, isSameFile, type FileKind } from '../files.js';
import type { Host } from '../host.js';
import type { Run } from './record.js';

export const REPORT_FLAGS: Flags = {
  report: { value: 'FILE', help: 'Write a self-contained web page with the summary and plots of each run' },
};

/** Every release has written these two. */
const REPORT: FileKind = {
  name: 'a report of alm',
  recognises: (content) => content.includes('"Content-Security-Policy"') && content.includes('<main class="report">'),
};

/** Gathers runs, and writes them as one page. */
export interface Report {
  add(run: Run): void;
  addError(file: string, error: string): void;
  write(): void;
}

/** The report that `--report` asks for. It lists the `flags` that were given. Only then are the plotting libraries loaded. */
export async function openReport(
  given: Arguments,
  host: Host,
  flags: readonly string[] = [],
): Promise<Report | undefined> {
  const file = given.text('report');
  if (file === undefined) return undefined;
  const others = [...given.operands, ...given.all('output'), ...given.all('warm-start')];
  const clash = others.find(
    (other) => resolve(host.directory, other) === resolve(host.directory, file) || isSameFile(file, other, host),
  );
  if (clash !== undefined) throw flagError('report', `would overwrite ${clash}`);
  // `alm solve --report *.yaml` would otherwise write over the first model.
  if (!/\.html?$/i.test(file)) throw flagError('report', `must name an .html file, not '${file}'`);
  const write = fileWriter(file, host, REPORT);
  const { headingOf, LONGEST_MODEL, reportPage, traceOfProblem } = await import('@alm/report');
  const runs: ReportedRun[] = [];
  const settings = settingsOf(given, flags);
  return {
    add({ file, problem, result }) {
      const { maximize } = problem;
      const model = modelText(resolve(host.directory, file), LONGEST_MODEL);
      // A problem that was built in another thread is known here in outline only.
      const trace = 'evaluate' in problem ? traceOfProblem(problem as unknown as Problem) : undefined;
      runs.push({ title: headingOf(model, result, maximize), file, model, settings, result, maximize, trace });
    },
    addError: (title, error) => runs.push({ title, error }),
    write: () => write(reportPage(runs)),
  };
}

/** Each use of the `flags`, with its value. */
export const settingsOf = (given: Arguments, flags: readonly string[]): [string, string][] =>
  flags.flatMap((flag) => given.all(flag).map((value): [string, string] => [`--${flag}`, value || 'on']));

/** A pipe cannot be read a second time, and a file may have gone during the solve. */
function modelText(path: string, limit: number): string | undefined {
  const found = statSync(path, { throwIfNoEntry: false });
  return found?.isFile() && found.size <= limit ? readableText(readFileSync(path), limit) : undefined;
}
