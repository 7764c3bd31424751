import { fitPlots, type FittedData } from './fit-plots.js';
import { element, toHtml, type Markup } from './markup.js';
import { formatNumber } from './numbers.js';
import { reportPage } from './page.js';
import { settingsPart } from './statement.js';

/** @internal A fit as its page shows it. */
export interface ReportedFit extends FittedData {
  readonly title: string;
  readonly formula: string;
  readonly status: string;
  readonly message: string;
  readonly warnings: readonly string[];
  /** A heading, and a row for each parameter. */
  readonly parameterRows: readonly (readonly string[])[];
  readonly rows: number;
  readonly degreesOfFreedom: number;
  readonly rSquared: number;
  readonly residualStandardError: number;
  readonly scale?: number;
  readonly settings?: readonly (readonly [name: string, value: string])[];
}

/** Smaller dots than a solve's few points need, through which the crowded places show. */
const STYLE = '.plot .dots .dot { r: 2.4px; fill-opacity: 0.6; }';

/** @internal One self-contained HTML page, without scripts, with the parameters, the data, the curve and the residuals. */
export function fitPage(fit: ReportedFit): string {
  // The head, with its policy and styles, is that of every report.
  const frame = reportPage([{ title: fit.title, error: '' }]);
  const head = frame.slice(0, frame.indexOf('</head>'));
  return `${head}<style>${STYLE}</style></head>\n${toHtml(element('body', {}, element('main.report', {}, section(fit))))}\n</html>\n`;
}

function section(fit: ReportedFit): Markup {
  const { status, scale } = fit;
  const fact = (name: string, value: number, digits: number): Markup =>
    element(
      'div',
      {},
      element('dt', {}, name),
      element('dd', {}, Number.isNaN(value) ? 'none' : formatNumber(value, digits)),
    );
  const [heading, ...rows] = fit.parameterRows.map((cells, i) =>
    element(
      'tr',
      {},
      cells.map((cell) => element(i === 0 ? 'th' : 'td', {}, cell)),
    ),
  );
  return element(
    'section',
    {},
    element('h1', {}, `${fit.title}: ${fit.formula}`),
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
    fitPlots(fit),
    fit.settings && settingsPart(fit.settings),
  );
}
