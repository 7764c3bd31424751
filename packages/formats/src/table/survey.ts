import type { DecimalMark, Reading } from './numbers.js';
import { quoted } from './settings.js';

/** A cell that a message may cite. */
interface Example {
  readonly cell: string;
  readonly line: number;
}

/** How a column is read: as text, or as numbers with this decimal mark. */
export interface Decision {
  readonly kind: 'text' | DecimalMark;
  /** Why a column that seems to be meant as numbers is text. */
  readonly unclear?: string;
}

/** What the cells of one column show about it, with the first example of each kind. */
export class Survey {
  numbers = 0;
  texts = 0;
  text?: Example;
  code?: Example;
  /** A number that has a value with only this decimal mark. */
  readonly only: Partial<Record<DecimalMark, Example>> = {};
  /** Numbers such as 1.234 and 1,234, which have a value with each. */
  ambiguousPoint?: Example;
  ambiguousComma?: Example;
  /** The first number's unit, and a number with another. */
  private unit?: Example & { readonly sign: string };
  private otherUnit?: Example;

  addText(cell: string, line: number): void {
    this.texts++;
    this.text ??= { cell, line };
  }

  addNumber(cell: string, line: number, { withPoint, withComma, unit, isCode }: Reading): void {
    this.numbers++;
    if (isCode) this.code ??= { cell, line };
    if (Number.isNaN(withComma)) this.only['.'] ??= { cell, line };
    else if (Number.isNaN(withPoint)) this.only[','] ??= { cell, line };
    else if (Math.abs(withPoint) < Math.abs(withComma)) this.ambiguousPoint ??= { cell, line };
    else if (withPoint !== withComma) this.ambiguousComma ??= { cell, line };
    // Zero and infinity are the same in any unit.
    if (unit === this.unit?.sign || withPoint === 0 || withComma === 0 || Math.abs(withPoint) === Infinity) return;
    if (!this.unit || (this.unit.sign === '' && unit !== '%')) this.unit = { cell, line, sign: unit };
    else if (unit !== '' || this.unit.sign === '%') this.otherUnit ??= { cell, line };
  }

  /** `stated` is the user's decimal mark, and `usual` the one that the rest of the file shows. */
  decide(stated: DecimalMark | undefined, usual: DecimalMark | undefined, pointIsDefault: boolean): Decision {
    const { text, code, only, unit, otherUnit } = this;
    const unclear = (reason: string): Decision => ({ kind: 'text', unclear: reason });
    if (text) return this.numbers >= this.texts ? unclear(`${cite(text)}, which is not a number`) : { kind: 'text' };
    if (code)
      return unclear(
        `${cite(code)}, which is kept as a label. Write a number with no leading zeros, and a very long one with an exponent`,
      );
    if (unit && otherUnit) return unclear(`${cite(unit)} and ${cite(otherUnit)}: write them in the same unit`);
    if (stated) {
      const other = only[stated === '.' ? ',' : '.'];
      return other
        ? unclear(`${cite(other)}, which is not a number with the decimal mark '${stated}'`)
        : { kind: stated };
    }
    if (only['.'] && only[',']) return unclear(`${cite(only['.'])} and ${cite(only[','])}: use one decimal mark`);
    const mark = only['.'] ? '.' : only[','] ? ',' : usual;
    const ambiguous = this.ambiguousComma ?? (pointIsDefault ? undefined : this.ambiguousPoint);
    if (mark || !ambiguous) return { kind: mark ?? '.' };
    const [decimal, thousands] = this.ambiguousComma ? [',', '.'] : ['.', ','];
    return unclear(
      `${cite(ambiguous)}, and the file does not show whether '${decimal}' marks decimals or thousands. ` +
        `Set the option 'decimal' to '${decimal}' for decimals, or to '${thousands}' for thousands`,
    );
  }
}

const cite = ({ cell, line }: Example): string => `line ${line} has ${quoted(cell)}`;

/** Decides how each column is read. One that leaves the decimal mark open follows the others, if they agree. */
export function decideAll(surveys: readonly Survey[], delimiter: string, stated?: DecimalMark): Decision[] {
  const numeric = surveys.filter(({ numbers, texts }) => numbers > texts);
  const [point, comma] = [numeric.some(({ only }) => only['.']), numeric.some(({ only }) => only[','])];
  const usual = point === comma ? undefined : point ? '.' : ',';
  // Where commas or blanks part the fields, a point is a decimal point unless the file shows otherwise.
  const pointIsDefault = !comma && delimiter !== ';' && delimiter !== '\t';
  // Between commas, a bare 1.234 is too likely a decimal for another column to prove it a thousand.
  const follows = ({ ambiguousPoint }: Survey): boolean => !(delimiter === ',' && usual === ',' && ambiguousPoint);
  return surveys.map((survey) => survey.decide(stated, follows(survey) ? usual : undefined, pointIsDefault));
}
