/** The mark between a number's whole part and its decimals. */
export type DecimalMark = '.' | ',';

/** What a cell means as a number. A value is NaN if the cell is no number with that decimal mark. */
export interface Reading {
  withPoint: number;
  withComma: number;
  /** '%', a currency sign, or ''. */
  unit: string;
  /** Whether a number would lose part of it: the zeros of 007, or the last digits of a long identifier. */
  isCode: boolean;
}

export const newReading = (): Reading => ({ withPoint: NaN, withComma: NaN, unit: '', isCode: false });

/** Whole numbers of up to so many digits, and these powers of ten, are exact. So their quotient is rounded correctly. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));
/** No number is written with more characters. */
const LONGEST = 400;
const [ZERO, POINT, COMMA, MINUS] = [48, 46, 44, 45];

/** Reads a trimmed cell into `out`, and tells whether it is a number with either decimal mark. */
export function readNumber(cell: string, out: Reading): boolean {
  out.unit = '';
  out.isCode = false;
  if (readPlain(cell, out)) return true;
  if (cell.length > LONGEST || /^(?!inf)[a-z](?![a-z]?\$)/i.test(cell)) return false;
  return readCommon(cell, out) || readFormatted(cell, out);
}

const scratch = newReading();
export const isNumber = (field: string): boolean => readNumber(field.trim(), scratch);

/** Digits with at most one mark, which nearly all numbers are. */
function readPlain(cell: string, out: Reading): boolean {
  const begin = cell.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let mark = -1;
  for (let at = begin; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (mark < 0 && (code === POINT || code === COMMA)) mark = at;
    else return false;
  }
  const whole = (mark < 0 ? cell.length : mark) - begin;
  const decimals = mark < 0 ? 0 : cell.length - mark - 1;
  const leadingZero = cell.charCodeAt(begin) === ZERO;
  const isExact = whole + decimals <= EXACT_DIGITS;
  if (whole === 0 || (mark < 0 && (!isExact || (leadingZero && whole > 1)))) return false;
  if (begin > 0) digits = -digits;
  if (mark < 0) {
    out.withPoint = out.withComma = digits;
    return true;
  }
  const isPoint = cell.charCodeAt(mark) === POINT;
  const asDecimal = isExact ? digits / POWERS[decimals] : Number(isPoint ? cell : cell.replace(',', '.'));
  const asThousands = decimals === 3 && whole <= 3 && !leadingZero ? digits : NaN;
  out.withPoint = isPoint ? asDecimal : asThousands;
  out.withComma = isPoint ? asThousands : asDecimal;
  return true;
}

const SCIENTIFIC = /^-?\d[.,]\d+[eE][-+]?\d\d?$/;
const BOTH_MARKS = /^-?[1-9]\d{0,2}(?:(?:,\d{3})+\.|(?:\.\d{3})+,)\d+$/;

/** The next most common forms, 1.5e-3 and 1,234.5, which are read here faster than by {@link readFormatted}. */
function readCommon(cell: string, out: Reading): boolean {
  const isScientific = SCIENTIFIC.test(cell);
  if (!isScientific && !BOTH_MARKS.test(cell)) return false;
  let [digits, mark] = [0, 0];
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code === POINT || code === COMMA) mark = at;
    else if (code !== MINUS) digits = digits * 10 + (code - ZERO);
  }
  if (!isScientific && digits > Number.MAX_SAFE_INTEGER) return false;
  const isPoint = cell.charCodeAt(mark) === POINT;
  const value = isScientific
    ? Number(isPoint ? cell : cell.replace(',', '.'))
    : (cell[0] === '-' ? -digits : digits) / POWERS[cell.length - mark - 1];
  out.withPoint = isPoint ? value : NaN;
  out.withComma = isPoint ? NaN : value;
  return true;
}

const SIGN = '[-+−–]';
const CURRENCY = String.raw`(?:[A-Z]{1,2}\$|\p{Sc})`;
const FORMATTED = new RegExp(
  String.raw`^(${SIGN})?\s?(?:(${CURRENCY})\s*(${SIGN})?)?([\d.,](?:[\d.,'’\s]*[\d.,])?)` +
    String.raw`(?:(?:[eE]|[dD](?=[-+]))(${SIGN}?\d{1,4}))?\s*(%|${CURRENCY})?$`,
  'u',
);
/** Thousands are in threes, or in twos before the last three as in India. */
const grouped = (mark: string, group: string): RegExp =>
  new RegExp(
    String.raw`^(\d*|[1-9]\d{0,2}([${group}'’\s])(?:\d{3}\2)*\d{3}|[1-9]\d?(?:,\d\d)+${group === ',' ? ',' : '(?!)'}\d{3})(?:[${mark}](\d*))?$`,
  );
const [WITH_POINT, WITH_COMMA] = [grouped('.', ','), grouped(',', '.')];

/** The distance from the full-width digits and signs of East Asian keyboards to those of ASCII. */
const FULL_WIDTH = 0xfee0;

/** The cell with ASCII's digits, and with a minus in front where accountants write (5) or 5-. */
function withLeadingSign(given: string): string {
  const cell = given.replace(/[！-～]/g, (sign) => String.fromCharCode(sign.charCodeAt(0) - FULL_WIDTH));
  if (cell.endsWith(')') && /^(\p{Sc}\s*)?\(/u.test(cell)) return `-${cell.replace('(', '').slice(0, -1)}`;
  return /\d-$/.test(cell) ? `-${cell.slice(0, -1)}` : cell;
}

/** With thousands separators, an exponent, or a percent or currency sign. */
function readFormatted(cell: string, out: Reading): boolean {
  const match = /[\d０-９]/.test(cell) ? FORMATTED.exec(withLeadingSign(cell)) : null;
  if (!match) {
    if (!/^[-+−]?(inf|infinity|∞)$/i.test(cell)) return false;
    out.withPoint = out.withComma = /^[-−]/.test(cell) ? -Infinity : Infinity;
    return true;
  }
  const [, outerSign, before, innerSign, body, exponent = '0', after] = match;
  if ((outerSign && innerSign) || (before && after) || !/\d/.test(body)) return false;
  const sign = (outerSign ?? innerSign ?? '+') === '+' ? '' : '-';
  const power = Number(exponent.replace(/[−–]/, '-')) - (after === '%' ? 2 : 0);
  const value = (pattern: RegExp): number => {
    const parts = pattern.exec(body);
    // No number has both thousands separators and an exponent.
    if (!parts || (match[5] && /\D/.test(parts[1]))) return NaN;
    const number = Number(`${sign}${parts[1].replace(/\D/g, '')}.${parts[3] ?? ''}e${power}`);
    return Number.isFinite(number) ? number : NaN;
  };
  out.withPoint = value(WITH_POINT);
  out.withComma = value(WITH_COMMA);
  out.unit = before ?? after ?? '';
  out.isCode = /^\d+$/.test(cell) && (cell[0] === '0' || losesDigits(cell));
  return !Number.isNaN(out.withPoint) || !Number.isNaN(out.withComma);
}

const losesDigits = (digits: string): boolean =>
  digits.replace(/0+$/, '').length > EXACT_DIGITS && String(Number(digits)) !== digits;
