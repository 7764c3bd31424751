// How much room text takes in a terminal.

/** East Asian scripts and their punctuation, full-width forms, and emoji take two columns. */
const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]|\ufe0f/u;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/gu;
/** Latin, Greek, Cyrillic and mathematical signs without combining marks, where each character takes one column. */
const SIMPLE = /^[ -\u00ac\u00ae-\u02ff\u0370-\u0482\u2026\u2200-\u22ff]*$/;

let segmenter: Intl.Segmenter | undefined;

/** The characters as a reader counts them: a letter with its accents, or a whole emoji. */
const graphemes = (text: string): string[] =>
  Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment);

export function widthOf(text: string): number {
  if (SIMPLE.test(text)) return text.length;
  return graphemes(text).reduce(
    (sum, each) => sum + (WIDE.test(each) ? 2 : [...each.replace(INVISIBLE, '')].length),
    0,
  );
}

/** Text that is too wide loses its middle, since labels often differ at their ends only. */
export function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const fitting = (characters: readonly string[]): string[] => {
    let room = (width - 1) / 2;
    return characters.filter((each) => (room -= widthOf(each)) >= 0);
  };
  const characters = graphemes(text);
  return `${fitting(characters).join('')}…${fitting(characters.reverse()).reverse().join('')}`;
}
