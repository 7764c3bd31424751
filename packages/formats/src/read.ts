import { AlmError, option, readOptions, type Problem } from '@alm/core';
import type { Data } from '@alm/model';
import { markedEncoding, toText } from './bytes/text.js';
import { MAX_BYTES, unpack } from './bytes/unpack.js';
import { readCbf } from './conic/cbf.js';
import { readSdpa } from './conic/sdpa.js';
import { detectFormat, type Format } from './detect.js';
import { finishProgram } from './linear/build.js';
import { readLp } from './lp/read.js';
import { doubting, encodingDoubt } from './model-file/encoding.js';
import { readModelFile } from './model-file/read.js';
import type { TableContents } from './model-file/tables.js';
import { readMps } from './mps/read.js';
import { readNl } from './nl/read.js';

/** How a file is read. */
export interface ReadOptions {
  /** The file's name. It stands in messages, and its extension tells the format; without one, the content does. */
  readonly file?: string;
  /** Treat discrete variables as continuous, and drop SOS, indicator and rank-one constraints, in place of refusing them. */
  readonly relax?: boolean;
  /** Which of an `.nl` file's objectives to use, counting from 1, or 0 for none. The default is the first. */
  readonly objective?: number;
  /** Values in place of those that a model file gives its parameters. */
  readonly parameters?: Readonly<Record<string, Data>>;
  /** The parameters of a model file that stay changeable, as the option `sensitivities` needs. Default none. */
  readonly changeable?: readonly string[];
  /**
   * The contents of the files that a model names as its tables: a map, or a function, from each name as the model writes
   * it. No file is ever opened.
   */
  readonly tables?: TableContents;
  /** The contents of the `.row` and `.col` files that name an `.nl` file's constraints and variables. */
  readonly names?: { readonly rows?: Uint8Array | string; readonly columns?: Uint8Array | string };
  /** The most bytes that the file may have once decompressed. The default, 500,000,000, is also the greatest. */
  readonly maxBytes?: number;
}

/** A file that has been parsed. */
export interface ProblemFile {
  readonly format: Format;
  /** Signs that the file was cut short or is in another encoding, where its format cannot tell for certain. */
  readonly warnings: readonly string[];
  /** The files that a model file names as its tables, as it writes them. `build` needs their contents, from `tables`. */
  readonly tableFiles?: readonly string[];
  /** The options on an `.nl` file's first line, and the `objective` asked for, which its `.sol` repeats. */
  readonly ampl?: {
    readonly options: readonly number[];
    readonly boundTolerance?: number;
    readonly objective?: number;
  };
  /** Makes a new problem from it. Mistakes that only show then, as in a formula, also throw with file and line. */
  build(): Problem;
  /** A solver's error about this problem, such as an unknown cone, with the file and, in a model file, the line. */
  locate(error: AlmError): AlmError;
}

/** Reads `.nl`, YAML, JSON, MPS, QPS, LP, SDPA or CBF, gzipped or not, in UTF-8 or UTF-16. A fault in it throws an `AlmError`. */
export function readProblem(content: Uint8Array | ArrayBuffer | string, options?: ReadOptions): ProblemFile {
  const { file, relax, objective, parameters, changeable, tables, names, maxBytes } = readOptions(
    'readProblem',
    options,
    {
      file: {
        default: undefined as string | undefined,
        expects: 'text',
        accepts: (value) => typeof value === 'string',
      },
      relax: option.flag(false),
      objective: {
        default: undefined as number | undefined,
        expects: 'a whole number, at least 0',
        accepts: (value) => Number.isInteger(value) && (value as number) >= 0,
      },
      parameters: {
        default: {} as Readonly<Record<string, Data>>,
        expects: 'a map of names to values',
        accepts: (value) => typeof value === 'object' && value !== null,
      },
      changeable: {
        default: [] as readonly string[],
        expects: 'a list of names',
        accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
      },
      tables: {
        default: undefined as TableContents | undefined,
        expects: "a function, or a plain object, from a file's name to its text or bytes",
        accepts: (value) => typeof value === 'function' || Object.prototype.toString.call(value) === '[object Object]',
      },
      names: {
        default: {} as NonNullable<ReadOptions['names']>,
        expects: 'a map of rows and columns to text or bytes',
        accepts: (value) =>
          Object.entries(value ?? { value }).every(
            ([key, part]) =>
              (key === 'rows' || key === 'columns') && (typeof (part ?? '') === 'string' || ArrayBuffer.isView(part)),
          ),
      },
      maxBytes: option.number(MAX_BYTES, 0, MAX_BYTES),
    },
  );
  const plain = unpack(content, maxBytes, file);
  const format = detectFormat(plain, file);
  if (objective !== undefined && format !== 'nl') {
    throw new AlmError('invalid-option', 'only an .nl file has objectives to choose from', { file });
  }
  if (format === 'model') {
    const text = toText(plain);
    const doubt = encodingDoubt(plain, text);
    const model = doubting(doubt, () => readModelFile(text, { file, parameters, changeable, tables, maxBytes }));
    const warnings = doubt ? [doubt, ...model.warnings] : model.warnings;
    return { ...model, format, warnings, build: () => doubting(doubt, model.build) };
  }
  const [name] = Object.keys(parameters);
  if (name !== undefined) {
    throw new AlmError('unknown-name', `cannot set '${name}': only model files have parameters`, { file });
  }
  const locate = ({ code, reason, place }: AlmError): AlmError =>
    new AlmError(code, reason, { file, path: place.path });
  if (format === 'sdpa') return { ...readSdpa(toText(plain), file, relax), format, locate };
  if (format === 'cbf') return { ...readCbf(toText(plain), file, relax), format, locate };
  if (format === 'mps') return { ...finishProgram(readMps(toText(plain), file), relax), format, locate };
  if (format === 'lp') return { ...finishProgram(readLp(toText(plain), file), relax), format, locate };
  const bytes = typeof plain === 'string' || markedEncoding(plain) ? new TextEncoder().encode(toText(plain)) : plain;
  const { header, build } = readNl(bytes, { file, relax, objective, names });
  const ampl = { options: header.options, boundTolerance: header.boundTolerance, objective };
  return { format, warnings: [], ampl, build, locate };
}
