import { resolve } from 'node:path';
import type { ReportedRun } from '@alm/report';
import { flagError, type Arguments, type Flags } from '../arguments.js';
import { fileWriter, isSameFile, type FileKind } from '../files.js';
import type { Host } from '../host.js';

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
  add(run: ReportedRun): void;
  write(): void;
}

/** The report that `--report` asks for. Only then are the plotting libraries loaded. */
export async function openReport(given: Arguments, host: Host): Promise<Report | undefined> {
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
  const { reportPage } = await import('@alm/report');
  const runs: ReportedRun[] = [];
  return { add: (run) => runs.push(run), write: () => write(reportPage(runs)) };
}
