import { AlmError } from '@alm/core';
import { convertTree } from './convert.js';
import { readJson } from './json.js';
import { checkNumbers } from './limits.js';
import { locate } from './locate.js';
import { parseTree, type Tree } from './parse.js';

/** A YAML or JSON file as plain data. */
export interface ModelDocument {
  readonly data: unknown;
  readonly warnings: readonly string[];
  /** The same error, with its place in the model turned into a line and a column of the file. */
  locate(error: AlmError): AlmError;
  /** The line of the key at `path`, if its value is a block of text that follows line for line. */
  blockLine(path: string): number | undefined;
}

export function readDocument(given: string, file?: string): ModelDocument {
  const text = given.replaceAll('\u00a0', ' ');
  checkNumbers(text, file);
  const data = readJson(text);
  if (data)
    return { data, warnings: [], locate: (error) => locateInJson(text, file, error), blockLine: () => undefined };
  const tree = parseTree(text, file);
  return {
    ...convertTree(tree),
    locate: (error) => locate(tree, error),
    blockLine(path) {
      const { line } = locate(tree, new AlmError('syntax', '', { path })).place;
      return line && /:\s+\|/.test(text.split('\n', line)[line - 1]) ? line : undefined;
    },
  };
}

/** Places are worked out only when one is needed. JSON may hold more than the YAML reader takes, and then gets no line. */
function locateInJson(text: string, file: string | undefined, error: AlmError): AlmError {
  let tree: Tree;
  try {
    tree = parseTree(text, file);
  } catch {
    return new AlmError(error.code, error.reason, { file, path: error.place.path });
  }
  return locate(tree, error);
}
