import { AlmError } from '@alm/core';
import { isMap, isScalar, isSeq, type ParsedNode, type Scalar } from 'yaml';
import { readRun } from './number-runs.js';
import type { Tree } from './parse.js';

/** The same error, with its place in the model and in a formula turned into a line and a column of the file. */
export function locate(tree: Tree, error: AlmError): AlmError {
  const { path, line, column } = error.place;
  let node: ParsedNode | null = tree.root;
  let offset: number | undefined;
  for (let rest = path ? `.${path}` : ''; rest !== '';) {
    const step = descend(tree, node, rest);
    if (!step) break;
    ({ node, offset } = step);
    rest = rest.slice(step.length);
  }
  if (line && column && isScalar(node)) offset = offsetInScalar(tree.text, node, line, column);
  return new AlmError(error.code, error.reason, {
    ...(offset === undefined ? { file: tree.file } : tree.placeAt(offset)),
    path,
  });
}

/** Follows the first part of a path. A name may itself hold dots, so the longest key that fits is taken. */
function descend(
  tree: Tree,
  from: ParsedNode | null,
  path: string,
): { node: ParsedNode | null; offset: number; length: number } | undefined {
  if (isSeq(from)) {
    // A constraint in a list is `[2]` to the compiler, and `.2`, by its name, to a solver.
    const match = /^[[.](\d+)\]?/.exec(path);
    const item = match && itemAt(tree, from.items, Number(match[1]));
    return item ? { ...item, length: match[0].length } : undefined;
  }
  let best: ReturnType<typeof descend>;
  for (const { key, value } of isMap(from) ? from.items : []) {
    if (!isScalar(key)) continue;
    const part = `.${String(key.value)}`;
    if (!path.startsWith(part) || !'.['.includes(path.charAt(part.length))) continue;
    if (!best || part.length > best.length) best = { node: value, offset: key.range[0], length: part.length };
  }
  return best;
}

/** An item within a run of numbers has a place, but no node. */
function itemAt(
  { runs, text }: Tree,
  items: readonly ParsedNode[],
  index: number,
): { node: ParsedNode | null; offset: number } | undefined {
  for (const node of items) {
    const run = runs.get(node);
    const offsets = run ? [] : [node.range[0]];
    if (run) readRun(text, run, [], offsets);
    if (index < offsets.length) return { node: run ? null : node, offset: offsets[index] };
    index -= offsets.length;
  }
  return undefined;
}

/** Folding and indentation change only the blanks of a scalar, so the other characters are matched one for one. */
function offsetInScalar(text: string, node: Scalar.Parsed, line: number, column: number): number {
  const lines = String(node.value).split('\n', line);
  const atEnd = !/\S/.test(
    String(node.value).slice(lines.slice(0, -1).join('\n').length + (line > 1 ? 1 : 0) + column - 1),
  );
  lines[line - 1] = lines[line - 1]?.slice(0, column - 1) ?? '';
  let remaining = lines.join('').replace(/\s/g, '').length;

  const [begin, end] = node.range;
  let at = begin;
  if (node.type === 'BLOCK_FOLDED' || node.type === 'BLOCK_LITERAL') at = text.indexOf('\n', begin) + 1 || end;
  else if (node.type !== 'PLAIN') at++;
  const unit =
    node.type === 'QUOTE_DOUBLE' ? /\\(?:x..|u....|U.{8}|.)|./sy : node.type === 'QUOTE_SINGLE' ? /''|./sy : /./sy;
  while (at < end && !(atEnd && remaining === 0)) {
    unit.lastIndex = at;
    const written = unit.exec(text)?.[0] ?? ' ';
    if (!/^(?:\\?\s|\\[ntr])$/.test(written) && remaining-- === 0) break;
    at += written.length;
  }
  return at;
}
