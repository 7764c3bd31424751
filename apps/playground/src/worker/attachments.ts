import { AlmError } from '@alm/core';
import type { ReadOptions } from '@alm/formats';
import { baseName } from '../models/file-names.js';
import type { Setup } from '../setup.js';

/** Finds the attached file that a model's path means. */
export function tablesOf({ attachments = [] }: Setup): ReadOptions['tables'] {
  const paths = new Map<string, string>();
  return (given) => {
    const [path, name] = [given.replace(/^\.\//, ''), baseName(given)];
    const other = paths.get(name) ?? path;
    if (other !== path)
      throw new AlmError('invalid-file', `a dropped file may be '${other}' or '${path}': give the two different names`);
    paths.set(name, path);
    const file = attachments.find((one) => baseName(one.name) === name);
    if (!file)
      throw new AlmError('invalid-file', `the file '${given}' is not here yet: drop it on the page, or open it`);
    return file.content;
  };
}

/** The `.row` and `.col` files of an `.nl` file. */
export function namesOf({ attachments = [] }: Setup): ReadOptions['names'] {
  const [rows, columns] = ['.row', '.col'].map(
    (extension) => attachments.find(({ name }) => baseName(name).endsWith(extension))?.content,
  );
  return { rows, columns };
}
