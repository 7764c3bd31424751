import { AlmError, unknownName } from '@alm/core';
import type { Table } from '@alm/model';
import { readTable, type TableOptions } from '../table/read.js';
import type { ModelDocument } from './document.js';

type Content = Uint8Array | ArrayBuffer | string;

/** The contents of the files that a model names, by the names as the model writes them. */
export type TableContents = Readonly<Record<string, Content>> | ((file: string) => Content | undefined);

const READING = ['delimiter', 'decimal', 'header', 'text', 'totals'];
const KEYS = ['file', 'key', ...READING];

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Text of several lines is a table's CSV, and one line is the name of a file. */
const isCsv = (value: unknown): value is `${string}\n${string}` =>
  typeof value === 'string' && value.trim().includes('\n');

function fileOf(entry: unknown): string | undefined {
  const file = isMap(entry) ? entry.file : entry;
  return typeof file === 'string' && !isCsv(file) ? file.trim() : undefined;
}

const entriesOf = (model: unknown): [string, unknown][] =>
  isMap(model) && isMap(model.tables) ? Object.entries(model.tables) : [];

/** The files that a model names as its tables, each once. */
export function tableFilesOf(model: unknown): string[] {
  return [...new Set(entriesOf(model).flatMap(([, entry]) => fileOf(entry) ?? []))];
}

/** A model's `tables`, with each file and each text read. Whatever else stands there is left to the compiler. */
export function readTables(
  { data, locate, blockLine }: ModelDocument,
  contents: TableContents,
  { file: modelFile, maxBytes, onWarning }: Pick<TableOptions, 'file' | 'maxBytes' | 'onWarning'>,
): Record<string, unknown> | undefined {
  function read(content: Content, file: string | undefined, path: string, options?: object): Table {
    const warn = (warning: string): void => onWarning?.(`${file === modelFile ? path : file}: ${warning}`);
    try {
      return readTable(content, { ...options, file, maxBytes, onWarning: warn });
    } catch (error) {
      if (!(error instanceof AlmError) || !error.place.path) throw error;
      throw locate(new AlmError(error.code, error.reason, { path: error.place.path.replace('readTable', path) }));
    }
  }

  function contentOf(file: string, path: string): Content {
    try {
      const content =
        typeof contents === 'function' ? contents(file) : Object.hasOwn(contents, file) ? contents[file] : undefined;
      if (content !== undefined) return content;
      const advice = "give its content in the option 'tables', or write the table into the model";
      throw new AlmError('invalid-file', `the file '${file}' did not come with the model: ${advice}`);
    } catch (error) {
      throw error instanceof AlmError ? locate(new AlmError(error.code, error.message, { path })) : error;
    }
  }

  function toTable(entry: unknown, path: string): unknown {
    if (isCsv(entry)) {
      // Empty lines in front give each row the line that it has in the model's file.
      const line = blockLine(path);
      return line && modelFile ? read('\n'.repeat(line) + entry, modelFile, path) : read(entry, path, path);
    }
    const file = fileOf(entry);
    if (file === undefined) return entry;
    const { file: _, key, ...options } = isMap(entry) ? entry : ({} as Record<string, unknown>);
    const stray = Object.keys(options).find((name) => !READING.includes(name));
    if (stray !== undefined) throw locate(unknownName('key', stray, KEYS, { path: `${path}.${stray}` }));
    const table = read(contentOf(file, path), beside(modelFile, file), path, options);
    return key === undefined ? table : { ...table, key };
  }

  const entries = entriesOf(data);
  if (entries.length === 0) return undefined;
  return Object.fromEntries(entries.map(([name, entry]) => [name, toTable(entry, `tables.${name}`)]));
}

/** A table's name for messages, which leads to it from wherever the model's name does. */
function beside(modelFile: string | undefined, file: string): string {
  return /^([/\\]|\w+:)/.test(file) ? file : (modelFile ?? '').replace(/[^/\\]*$/, '') + file;
}
