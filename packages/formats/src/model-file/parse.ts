import { AlmError, type ErrorCode, type Place } from '@alm/core';
import { isScalar, parseDocument, visit, type Document, type ParsedNode, type YAMLWarning } from 'yaml';
import { explain } from './explain.js';
import { checkValues, TOO_DEEP } from './limits.js';
import { findRuns, PLACEHOLDER, withPlaceholders, type NumberRun } from './number-runs.js';

/** A file as a tree of YAML's nodes, which know their places. */
export interface Tree {
  readonly root: ParsedNode;
  /** The items of lists that each stand for a run of numbers. */
  readonly runs: ReadonlyMap<unknown, NumberRun>;
  readonly warnings: readonly YAMLWarning[];
  readonly text: string;
  readonly file?: string;
  placeAt(offset: number): Place;
  refuse(code: ErrorCode, reason: string, offset: number): AlmError;
}

/** Parses YAML 1.2, of which JSON is a part. */
export function parseTree(given: string, file?: string): Tree {
  // YAML forbids indenting with tabs. One space for each keeps both the nesting and the columns.
  const text = given.includes('\t') ? given.replace(/^[ \t]+/gm, (indent) => ' '.repeat(indent.length)) : given;
  const placeAt = (offset: number): Place => {
    let [line, begin] = [1, 0];
    for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', begin))
      [line, begin] = [line + 1, at + 1];
    return { file, line, column: offset - begin + 1 };
  };
  const refuse: Tree['refuse'] = (code, reason, offset) => new AlmError(code, reason, placeAt(offset));

  const { document, runs } = parseAround(findRuns(text), text, file);
  const { contents: root, errors, warnings } = document;
  const [fault] = errors;
  if (fault?.code === 'RESOURCE_EXHAUSTION') throw refuse('limit-exceeded', TOO_DEEP, fault.pos[0]);
  if (fault) throw refuse('syntax', ...explain(fault, given));
  if (!root) throw new AlmError('invalid-file', 'the file holds no model', { file });
  return { root, runs, warnings, text, file, placeAt, refuse };
}

/** A run that proves not to be items of a list, as in a formula or a comment, is put back and the text is parsed again. */
function parseAround(
  candidates: readonly NumberRun[],
  text: string,
  file?: string,
): { document: Document.Parsed; runs: Map<unknown, NumberRun> } {
  // The library's own test for repeated keys takes quadratic time.
  const options = { schema: 'core', stringKeys: true, uniqueKeys: false, prettyErrors: false } as const;
  for (let tried = candidates; ;) {
    const shown = withPlaceholders(text, tried);
    checkValues(shown, file);
    try {
      const document = parseDocument(shown, options);
      const runs = placeholdersIn(document, tried);
      if (runs.size === tried.length) return { document, runs };
      tried = tried === candidates ? [...runs.values()].sort((a, b) => a.start - b.start) : [];
    } catch (error) {
      // The library recurses on nesting, and does not catch every overflow of the stack.
      throw error instanceof RangeError ? new AlmError('limit-exceeded', TOO_DEEP, { file }) : error;
    }
  }
}

function placeholdersIn(document: Document.Parsed, runs: readonly NumberRun[]): Map<unknown, NumberRun> {
  const found = new Map<unknown, NumberRun>();
  if (runs.length === 0) return found;
  const byStart = new Map(runs.map((run) => [run.start, run]));
  visit(document, {
    Seq(_key, { items, flow = false }) {
      for (const item of items) {
        const run = isScalar(item) && item.source === PLACEHOLDER ? byStart.get(item.range?.[0] ?? -1) : undefined;
        if (run?.flow === flow) found.set(item, run);
      }
    },
  });
  return found;
}
