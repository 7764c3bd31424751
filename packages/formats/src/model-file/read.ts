import { AlmError, matchName, unknownName, type Problem } from '@alm/core';
import { compile, type Data, type Model } from '@alm/model';
import { readDocument, type ModelDocument } from './document.js';
import { readTables, tableFilesOf, type TableContents } from './tables.js';

interface ModelFileOptions {
  readonly file?: string;
  /** These replace the values of its parameters. */
  readonly parameters: Readonly<Record<string, Data>>;
  readonly changeable: readonly string[];
  readonly tables?: TableContents;
  readonly maxBytes: number;
}

/** A model in YAML or JSON. */
export function readModelFile(
  text: string,
  { file, parameters: changes, changeable: wanted, tables: contents, maxBytes }: ModelFileOptions,
): Pick<ModelDocument, 'warnings' | 'locate'> & { tableFiles: string[]; build(): Problem } {
  const document = readDocument(text, file);
  // The data is only claimed to be a model: compiling checks all of it.
  let model = document.data as Model;
  const parameters = typeof model?.parameters === 'object' && model.parameters ? model.parameters : {};
  const declared = (name: string): string => {
    const match = matchName(name, Object.keys(parameters));
    if (match === undefined) throw unknownName('parameter', name, Object.keys(parameters), { file });
    return match;
  };
  const changed = Object.entries(changes).map(([name, value]) => [declared(name), value] as const);
  const changeable = wanted.map(declared);
  if (changed.length > 0) model = { ...model, parameters: { ...parameters, ...Object.fromEntries(changed) } };

  const warnings = [...document.warnings];
  const tableFiles = tableFilesOf(model);
  const withTables = (): Model => {
    const onWarning = (warning: string): void => void warnings.push(warning);
    const tables = readTables(document, contents ?? {}, { file, maxBytes, onWarning });
    return (tables ? { ...model, tables } : model) as Model;
  };
  // Without the contents, a caller can still learn which files to fetch. Only building fails.
  const whole = contents || tableFiles.length === 0 ? withTables() : undefined;
  // A mistake in a table's file has its place already.
  const locate = (error: AlmError): AlmError => (error.place.file === undefined ? document.locate(error) : error);
  return {
    warnings,
    tableFiles,
    locate,
    build() {
      try {
        return compile(whole ?? withTables(), { changeable });
      } catch (error) {
        if (!(error instanceof AlmError)) throw error;
        const { path = '' } = error.place;
        // A value that was given in place of the file's has no line in it.
        if (!changed.some(([name]) => path.split('[')[0] === `parameters.${name}`)) throw locate(error);
        throw new AlmError(error.code, `in the value set: ${error.reason}`, { file, path });
      }
    },
  };
}
