// The samples in the manual's pages, and how what they print is compared with what the page says.
// CONTRIBUTING.md has the conventions.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const read = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
export const FENCE = /^```(\w*)\n([^]*?)^```$/gm;

export interface Sample {
  /** The page and the line. */
  readonly place: string;
  /** The place, fit to be a file's name. */
  readonly name: string;
  readonly language: string;
  readonly code: string;
  /** The name under which other samples expect to find it. */
  readonly file?: string;
  /** All that it prints, if the page shows that. */
  readonly output?: string;
}

export function samplesOf(page: string): Sample[] {
  const text = read(join(root, page));
  return Array.from(text.matchAll(FENCE), ({ 0: whole, 1: language, 2: code, index }) => {
    const [before, after] = [text.slice(0, index), text.slice(index + whole.length)];
    const place = `${page}:${before.split('\n').length}`;
    const file = /^\/\/ ([\w-]+\.js)\n/.exec(code) ?? /\sas\s`([\w-]+\.\w+)`:\n\n$/.exec(before.slice(-100));
    const output = /^\n\nIt prints:\n\n```text\n([^]*?)^```$/m.exec(after);
    return {
      place,
      name: place.replace(/\W/g, '-'),
      language,
      code,
      file: file?.[1],
      output: output?.index === 0 ? output[1] : undefined,
    };
  });
}

export const isProgram = ({ language, file }: Sample): boolean => ['ts', 'js'].includes(language) && !file;

/** The calls of `alm` among the samples, each without its `npx`. */
export const commandsOf = (samples: Sample[]): { place: string; line: string }[] =>
  samples
    .filter(({ language }) => language === 'sh')
    .flatMap(({ place, code }) => (code.match(/(?<=^(npx )?)alm .*/gm) ?? []).map((line) => ({ place, line })));

/** A program for the package `alm`, as it is written for the separate packages. */
export const forPackages = (code: string): string =>
  code.replace(/ from 'alm(?:\/(\w+))?'/g, (_, entry = 'solver') => ` from '@alm/${entry}'`);

/** The words and numbers of a comment, or of what was printed. */
const tokens = (text: string): string[] =>
  (text.replaceAll('−', '-').match(/-?\d+(\.\d+)?(e[+-]?\d+)?|-?\p{L}[\p{L}\d-]*/gu) ?? []).filter(
    (token) => token !== 'about' && token !== 'and',
  );

/** A number holds to its last digit, and at least to two decimals. One that ends in … was cut, and not rounded. */
function expectPrinted(printed: string, claim: string): void {
  const asValue = (token: string) => (/^-?\d/.test(token) ? Number(token) : token);
  const wanted = tokens(claim).map((token) => {
    if (!/^-?\d/.test(token)) return token;
    const middle = token.includes('.') && claim.replaceAll('−', '-').includes(`${token}…`) ? `${token}5` : token;
    return expect.closeTo(Number(middle), Math.max(2, /\.(\d+)/.exec(token)?.[1].length ?? 0));
  });
  expect(tokens(printed).map(asValue), `printed ${printed}`).toEqual(wanted);
}

/** Marks the output of each `console.log` that has a comment with that comment's number. */
export function marked(code: string): { code: string; comments: string[] } {
  const comments: string[] = [];
  const text = code.replace(/console\.log\((.*)\);\s\/\/ (.*)/g, (whole, values: string, comment: string) => {
    const claim = comment.replace(/(^| )\(.*\)$/, '');
    return claim ? `console.log('@${comments.push(claim) - 1}', ${values}, '@');` : whole;
  });
  return { code: text, comments };
}

/** Checks what the {@link marked} program printed against its comments, and against the output on its page. */
export function expectOutput({ code, output }: Sample, printed: string): void {
  const { comments } = marked(code);
  const prints = [...printed.matchAll(/^@(\d+) ([^]*?) @$/gm)];
  expect(new Set(prints.map(([, k]) => Number(k)))).toEqual(new Set(comments.keys()));
  for (const [, k, line] of prints) expectPrinted(line, comments[Number(k)]);
  if (output !== undefined) expectPrinted(printed, output);
}
