import { parameterRows, type FitFigures } from './fit-parameters.js';
import { fitPlots, type FittedData } from './fit-plots.js';
import { element, type Markup } from './markup.js';
import { formatNumber } from './numbers.js';
import { wholePage } from './page.js';
import { settingsPart } from './statement.js';

/** @internal A result of `@alm/fit`. */
export interface Fitted extends FitFigures, FittedData {
  readonly status: string;
  readonly message: string;
  readonly warnings: readonly string[];
  readonly rows: number;
  readonly degreesOfFreedom: number;
  readonly rSquared: number;
  readonly residualStandardError: number;
  readonly scale?: number;
}

/** @internal A fit as its page shows it. */
export interface ReportedFit {
  readonly title: string;
  readonly formula: string;
  readonly result: Fitted;
  readonly settings?: readonly (readonly [name: string, value: string])[];
}

/** Smaller dots than a solve's few points need, through which the crowded places show. */
const STYLE = '.plot .dots .dot { r: 2.4px; fill-opacity: 0.6; }';
/** The plots fill the page's column. */
const PAGE_WIDTH = 820;

/** @internal One self-contained HTML page, without scripts, with the parameters, the data, the curve and the residuals. */
export function fitPage(fit: ReportedFit): string {
  return wholePage(fit.title, [fitSection(fit)], STYLE);
}

/** @internal The content of that page, with plots of this width. */
export function fitSection({ title, formula, result: fit, settings }: ReportedFit, width = PAGE_WIDTH): Markup {
  const { status, scale } = fit;
  const fact = (name: string, value: number, digits: number): Markup =>
    element(
      'div',
      {},
      element('dt', {}, name),
      element('dd', {}, Number.isNaN(value) ? 'none' : formatNumber(value, digits)),
    );
  const [heading, ...rows] = parameterRows(fit).map((cells, i) =>
    element(
      'tr',
      {},
      cells.map((cell) => element(i === 0 ? 'th' : 'td', {}, cell)),
    ),
  );
  return element(
    'section',
    {},
    element('h1', {}, `${title}: ${formula}`),
    element(
      'p.status',
      {},
      element(`strong.badge.${status === 'optimal' ? 'good' : 'bad'}`, {}, status),
      ' ',
      fit.message,
    ),
    element(
      'dl.facts',
      {},
      fact('R²', fit.rSquared, 7),
      fact('Residual standard error', fit.residualStandardError, 4),
      fact('Rows', fit.rows, 15),
      fact('Degrees of freedom', fit.degreesOfFreedom, 15),
      scale !== undefined && fact('Scale of the loss', scale, 4),
    ),
    fit.warnings.map((warning) => element('p.notice', {}, warning)),
    element(
      'div.scroll',
      { tabindex: 0, role: 'region', 'aria-label': 'Parameters' },
      element('table.figures', {}, element('thead', {}, heading), element('tbody', {}, rows)),
    ),
    fitPlots(fit, width),
    settings && settingsPart(settings),
  );
}
