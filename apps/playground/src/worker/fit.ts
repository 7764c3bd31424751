import { AlmError } from '@alm/core';
import { fit, type FormulaFit } from '@alm/fit';
import { readTable, type TableOptions } from '@alm/formats';
import { fitPage, fitSection, type Markup } from '@alm/report';
import type { Setup } from '../setup.js';
import { readNumber } from './numbers.js';

/** A fit cannot be interrupted, so it ends with its best point after this many seconds. */
const TIME_LIMIT = 60;

/** What the page calls the options of `fit`. */
const LABELS: Record<string, string> = {
  formula: 'Formula',
  start: 'Starts',
  lower: 'Bounds',
  upper: 'Bounds',
  fixed: 'Bounds',
  constraints: 'Constraints',
  weights: 'Weights',
  loss: 'Loss',
};

export function tableOf(setup: Setup): { data: ReturnType<typeof readTable>; warnings: string[] } {
  const { file, bytes, model } = setup;
  const warnings: string[] = [];
  const decimal = (setup.decimal || undefined) as TableOptions['decimal'];
  return { data: readTable(bytes ?? model, { file, decimal, onWarning: (text) => warnings.push(text) }), warnings };
}

/** The width of the plots on a phone, at which their text stays legible. */
const NARROW = 360;

/** Fits the formula to the table. It returns the page of the report, and its content for a wide and a narrow view. */
export function fitCurve(setup: Setup): { page: string; wide: Markup; narrow: Markup } {
  const { data, warnings } = tableOf(setup);
  try {
    const result = fit({
      formula: setup.curve,
      data,
      start: readStarts(setup.start),
      ...readBounds(setup.bounds),
      weights: setup.weights.trim() || undefined,
      loss: (setup.loss || undefined) as FormulaFit['loss'],
      missing: setup.skipEmpty ? 'skip' : 'error',
      timeLimit: TIME_LIMIT,
    });
    result.warnings.unshift(...warnings);
    const reported = { title: setup.file, formula: setup.curve, result, settings: settingsOf(setup) };
    return { page: fitPage(reported), wide: fitSection(reported), narrow: fitSection(reported, NARROW) };
  } catch (error) {
    if (!(error instanceof AlmError)) throw error;
    const path = error.place.path?.replace(/^[a-z]+/, (name) => (Object.hasOwn(LABELS, name) ? LABELS[name] : name));
    const reason = error.reason.replace(
      "set the option 'missing' to 'skip'",
      'tick “Leave out rows with an empty cell”',
    );
    throw new AlmError(error.code, reason, { ...error.place, path });
  }
}

function settingsOf({ start, bounds, weights, loss, skipEmpty, decimal }: Setup): [string, string][] {
  const empty = skipEmpty && 'left out';
  const all = {
    Starts: start,
    Bounds: bounds,
    Weights: weights,
    Loss: loss,
    'Empty cells': empty,
    'Decimal mark': decimal,
  };
  return Object.entries(all).filter(([, value]) => value.trim() !== '');
}

/** Splits at semicolons and at commas outside brackets. A comma between two digits is left for the reader to refuse. */
function items(text: string): string[] {
  return text
    .split(/;|(?:(?<!\d),|,(?!\d))(?![^()[\]]*[)\]])/)
    .map((item) => item.trim())
    .filter(Boolean);
}

function setOnce(values: Map<string, number>, name: string, text: string, field: string): void {
  if (values.has(name)) throw new AlmError('invalid-option', `has ${name} twice`, { path: field });
  values.set(name, readNumber(text, field) ?? NaN);
}

/** `a = 2, k = 0.1`. */
export function readStarts(text: string): Record<string, number> {
  const starts = new Map<string, number>();
  for (const item of items(text)) {
    const [, name, value] = /^([^\s=:]+)\s*[=:]\s*(\S+)$/.exec(item) ?? [];
    if (!name)
      throw new AlmError('invalid-option', `write them like a = 2, k = 0.1, not '${item}'`, { path: 'Starts' });
    setOnce(starts, name, value, 'Starts');
  }
  return Object.fromEntries(starts);
}

/** A parameter that is compared with a number gets a bound, or is fixed. All else is a constraint. */
export function readBounds(text: string): Pick<FormulaFit, 'lower' | 'upper' | 'fixed' | 'constraints'> {
  const [lower, upper, fixed] = [0, 1, 2].map(() => new Map<string, number>());
  const constraints: string[] = [];
  for (const item of items(text)) {
    const [, name, relation, value] =
      /^([\p{L}_][\p{L}\p{N}_]*)\s*(>=|≥|<=|≤|==?)\s*([-−+]?[\d.,]+(?:e[-+]?\d+)?)$/iu.exec(item) ?? [];
    if (!name) constraints.push(item);
    else setOnce(/[>≥]/.test(relation) ? lower : /[<≤]/.test(relation) ? upper : fixed, name, value, 'Bounds');
  }
  const [low, high, held] = [lower, upper, fixed].map((values) => Object.fromEntries(values));
  return { lower: low, upper: high, fixed: held, constraints };
}
