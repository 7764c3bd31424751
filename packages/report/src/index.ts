export { convergence } from './convergence.js';
export type { Markup } from './markup.js';
export { formatBound, formatNumber } from './numbers.js';
export { reportPage, type ReportedRun } from './page.js';
export { plot, type Plot, type Series } from './plot.js';
export type { Axis } from './axis.js';
export { STYLESHEET } from './stylesheet.js';
export { findingList, summary } from './summary.js';
export { iterationTable } from './table.js';
export { resultCsv } from './result-csv.js';

/** @internal */
export { causes, type Cause } from './causes.js';
/** @internal */
export { csvLine, type CsvCell } from './csv.js';
/** @internal */
export { chooseRows, entryNamesOf, entryTable } from './entries.js';
/** @internal */
export { flatten, quantities, shapeOf, type Kind, type Quantity } from './quantities.js';
/** @internal */
export { findQuantity, isResultCsv } from './result-csv.js';
/** @internal */
export { sections, type Section } from './sections.js';
/** @internal */
export { printable } from './text.js';

// For ALM's own packages. The published declarations leave these out.
/** @internal */
export { fitPage, fitSection } from './fit-page.js';
/** @internal */
export { parameterRows } from './fit-parameters.js';
/** @internal */
export { convergenceTo } from './convergence.js';
/** @internal */
export { listingHeading, listingRows, type Listing } from './listing.js';
/** @internal */
export { isListing } from './listings.js';
/** @internal */
export { headingOf, LONGEST_MODEL } from './statement.js';
/** @internal */
export { details, overview } from './summary.js';
/** @internal */
export { inResultUnits, multipliersOf, traceOfProblem, type Trace } from './trace.js';
