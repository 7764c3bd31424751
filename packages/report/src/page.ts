import type { Result } from '@alm/core';
import { convergenceTo } from './convergence.js';
import { downloads } from './downloads.js';
import { element, toHtml, type Markup } from './markup.js';
import { modelPart, settingsPart } from './statement.js';
import { STYLESHEET } from './stylesheet.js';
import { summary } from './summary.js';
import { iterationTable } from './table.js';
import { inResultUnits, multipliersOf, traceOfResult, type Trace } from './trace.js';

/** One section of a report: a result, or why there is none. */
export type ReportedRun =
  | {
      readonly title: string;
      readonly result: Result;
      readonly maximize?: boolean;
      /** The name of the model's file. */
      readonly file?: string;
      /** The text of the model. */
      readonly model?: string;
      /** The settings that were not the defaults, each with its value. */
      readonly settings?: readonly (readonly [name: string, value: string])[];
      /** @internal It is otherwise inferred from the result. */
      readonly trace?: Trace;
    }
  | { readonly title: string; readonly error: string };

/** The page may neither run nor fetch anything. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** One self-contained HTML page, without scripts, with a summary, plots and a table for each run. */
export function reportPage(runs: readonly ReportedRun[]): string {
  return wholePage(runs.length === 1 ? runs[0].title : `${runs.length} runs`, runs.map(section));
}

/** Sections in the frame that every report has, with any `style` of their own. */
export function wholePage(title: string, sections: readonly Markup[], style = ''): string {
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    toHtml(element('title', {}, `${title} · ALM report`)),
    `<style>${STYLESHEET}${style}</style></head>`,
    toHtml(element('body', {}, element('main.report', {}, [...sections]))),
    '</html>\n',
  ].join('\n');
}

function section(run: ReportedRun): Markup {
  const heading = element('h1', {}, run.title);
  if ('error' in run) {
    const status = element('p.status', {}, element('strong.badge.bad', {}, 'error'), ' ', run.error);
    return element('section', {}, heading, status);
  }
  const { result, file, model, settings, trace = traceOfResult(result) } = run;
  const history = inResultUnits(result.history, trace);
  return element(
    'section',
    {},
    element('div', {}, heading, file !== undefined && element('p.quiet', {}, file)),
    summary(result, run),
    downloads(result),
    (model !== undefined || file !== undefined) && modelPart(model),
    settings && settingsPart(settings),
    convergenceTo(multipliersOf(result, trace), history, trace.lambda),
    iterationTable(history, trace),
  );
}
