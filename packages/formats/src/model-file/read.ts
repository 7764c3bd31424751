import { AlmError, matchName, unknownName, type Problem } from '@alm/core';
import { compile, type Data, type Model } from '@alm/model';
import { readDocument, type ModelDocument } from './document.js';

/** A model in YAML or JSON. `changes` replace the values of its parameters. */
export function readModelFile(
  text: string,
  file?: string,
  changes: Readonly<Record<string, Data>> = {},
): Pick<ModelDocument, 'warnings' | 'locate'> & { build(): Problem } {
  const { data, warnings, locate } = readDocument(text, file);
  // The data is only claimed to be a model: compiling checks all of it.
  let model = data as Model;
  const parameters = typeof model?.parameters === 'object' && model.parameters ? model.parameters : {};
  const changed = Object.entries(changes).map(([name, value]) => {
    const declared = matchName(name, Object.keys(parameters));
    if (declared === undefined) throw unknownName('parameter', name, Object.keys(parameters), { file });
    return [declared, value] as const;
  });
  if (changed.length > 0) model = { ...model, parameters: { ...parameters, ...Object.fromEntries(changed) } };
  return {
    warnings,
    locate,
    build() {
      try {
        return compile(model, { changeable: [] });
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
