import type { Result } from '@alm/core';
import { convergence } from './convergence.js';
import { element, toHtml, type Markup } from './markup.js';
import { entryNames } from './names.js';
import { quantities } from './quantities.js';
import { STYLESHEET } from './stylesheet.js';
import { summary } from './summary.js';
import { iterationTable } from './table.js';

/** One section of a report: a result, or why there is none. */
export type ReportedRun =
  | { readonly title: string; readonly result: Result; readonly maximize?: boolean }
  | { readonly title: string; readonly error: string };

/** The page may neither run nor fetch anything. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** One self-contained HTML page, without scripts, with a summary, plots and a table for each run. */
export function reportPage(runs: readonly ReportedRun[]): string {
  const title = element('title', {}, `${runs.length === 1 ? runs[0].title : `${runs.length} runs`} · ALM report`);
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    toHtml(title),
    `<style>${STYLESHEET}</style></head>`,
    toHtml(element('body', {}, element('main.report', {}, runs.map(section)))),
    '</html>\n',
  ].join('\n');
}

function section(run: ReportedRun): Markup {
  const heading = element('h1', {}, run.title);
  if ('error' in run) {
    const status = element('p.status', {}, element('strong.badge.bad', {}, 'error'), ' ', run.error);
    return element('section', {}, heading, status);
  }
  const { history } = run.result;
  const names = {
    x: entryNames(quantities(run.result, 'variables'), history[0]?.x),
    lambda: entryNames(quantities(run.result, 'constraints'), history[0]?.lambda),
  };
  return element(
    'section',
    {},
    heading,
    summary(run.result, run),
    convergence(history, names.lambda),
    iterationTable(history, names),
  );
}
