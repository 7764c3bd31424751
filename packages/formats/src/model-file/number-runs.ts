import { unclearComma } from '@alm/model';

// The YAML library takes a kilobyte and several microseconds for each value. So runs of plain numbers, and of rows of
// them, are read here, and the library sees one placeholder for each run. Blanks fill the rest of the run's place, so
// that every offset stays as it is.

/** Consecutive items of one list. */
export interface NumberRun {
  readonly start: number;
  readonly end: number;
  /** Whether its items have commas between them, and not dashes before them. */
  readonly flow: boolean;
}

export const PLACEHOLDER = '0';

/** What YAML and JavaScript read alike. A leading zero may be part of `1,000`, and is left to the checks for that. */
const NUMBER = String.raw`[-+]?(?:(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|\.inf)`;
/** A regular expression keeps a stack entry for each repetition, so a run is cut into pieces of at most this many. */
const MOST = 500;
/** A shorter run saves too little. */
const FEWEST = 8;
/** What may follow a comma: blanks and comments. */
const GAP = String.raw`\s*(?:(?<=\s)#.*\r?\n\s*){0,${MOST}}`;
/** The end of a line, and any lines after it that are blank or comments. */
const BREAK = String.raw`(?: +(?:#.*)?)?\r?\n(?: *(?:#.*)?\r?\n){0,${MOST}}`;
const ROW = String.raw`\[\s*${NUMBER}(?:\s*,${GAP}${NUMBER}){0,${MOST}}\s*\]`;
const ITEM = `(?:${NUMBER}|${ROW})`;
const FLOW_RUN = String.raw`(?<=[[,])${GAP}(${ITEM}(?:\s*,${GAP}${ITEM}){${FEWEST},${MOST}})(?=\s*[,\]])`;
/** `- 1`, `- [1, 2]`, or `- - 1` with `  - 2` below it. The item after the run shows that its last one is whole. */
const LINE = String.raw`(?:${ITEM}|- ${NUMBER}(?:${BREAK}\2  - ${NUMBER}){0,${MOST}})`;
const BLOCK_RUN = String.raw`^( *)- (${LINE}(?:${BREAK}\2- ${LINE}){${FEWEST},${MOST}})(?=${BREAK}\2- )`;

/** The runs in a text. Some may stand in a formula or a comment, which only parsing can tell. */
export function findRuns(text: string): NumberRun[] {
  const runs: NumberRun[] = [];
  for (const match of text.matchAll(new RegExp(`${FLOW_RUN}|${BLOCK_RUN}`, 'gm'))) {
    const written = match[1] ?? match[3];
    const end = match.index + match[0].length;
    if (!hasUnclearRow(written)) runs.push({ start: end - written.length, end, flow: match[1] !== undefined });
  }
  return runs;
}

function hasUnclearRow(run: string): boolean {
  if (!/\d, /.test(run) || !/\d,\d/.test(run)) return false;
  return Array.from(run.matchAll(/\[[^\]]*\]/g)).some(([row]) => unclearComma(row));
}

/** The text, as long as it was, with a placeholder for each run. */
export function withPlaceholders(text: string, runs: readonly NumberRun[]): string {
  const parts = runs.map(
    ({ start, end }, k) => text.slice(runs[k - 1]?.end ?? 0, start) + PLACEHOLDER.padEnd(end - start),
  );
  return parts.join('') + text.slice(runs.at(-1)?.end ?? 0);
}

/** Adds a run's items to `items`, and their places in the text to `offsets`. Returns how many numbers it has. */
export function readRun(text: string, { start, end, flow }: NumberRun, items: unknown[], offsets?: number[]): number {
  let line = flow ? start : text.lastIndexOf('\n', start) + 1;
  // A dash before this column begins an item of the run, and one in it an entry of a row.
  const margin = start - line;
  const token = /[[\]\n]|- |#.*|[^\s,[\]]+/g;
  let row: number[] | undefined;
  let count = 0;
  token.lastIndex = start;
  for (let match; token.lastIndex < end && (match = token.exec(text));) {
    const { 0: word, index } = match;
    if (word[0] === '#') continue;
    if (word === '\n') line = index + 1;
    else if (word === ']' || (word === '- ' && index - line < margin)) row = undefined;
    else if (word !== '[' && word !== '- ') {
      (row ?? items).push(Number(word.endsWith('f') ? word.replace('.inf', 'Infinity') : word));
      if (!row) offsets?.push(index);
      count++;
    } else if (!row) {
      items.push((row = []));
      offsets?.push(index);
    }
  }
  return count;
}
