// What files that are opened together mean, given what is open already.
import { formatByName } from '@alm/formats';
import { BLANK, fromFile, type Attachment, type Setup } from '../setup.js';
import { withoutGz } from './decode.js';
import { baseName, isNameFile, isTable, mentions, stemOf } from './file-names.js';

/** New set-ups, of which the first is shown, or else files to attach to the open one. And the files left over. */
export interface Dropped {
  readonly opened: Setup[];
  readonly attached: Attachment[];
  readonly unused: string[];
}

/** A table joins a model of the user's own. It joins a sample only if that names it, and is otherwise fitted. */
export function sortFiles(files: readonly Attachment[], current: Setup, isOwn: boolean): Dropped {
  const texts = [
    current.fit ? '' : current.model,
    ...files.map(({ name, content }) => (formatByName(name) === 'model' && typeof content === 'string' ? content : '')),
  ];
  const nameFiles = files.filter(({ name }) => isNameFile(name));
  const tables = files.filter(
    ({ name, content }) =>
      isTable(name, content) ||
      (!isNameFile(name) && !formatByName(name) && texts.some((text) => mentions(text, name))),
  );
  const problems = files.filter((file) => !nameFiles.includes(file) && !tables.includes(file));
  const sorted = (opened: Setup[], attached: Attachment[] = []): Dropped => {
    const used = [...attached, ...opened.flatMap(({ attachments = [] }) => attachments)];
    return { opened, attached, unused: nameFiles.filter((file) => !used.includes(file)).map(({ name }) => name) };
  };
  const namesFor = (file: string): Attachment[] =>
    formatByName(file) === 'nl' ? nameFiles.filter(({ name }) => stemOf(name) === stemOf(file)) : [];

  if (problems.length > 0) {
    const opened = problems.map(({ name, content }) => {
      const setup = fromFile(name, content);
      const named = tables.filter((table) => setup.bytes || problems.length === 1 || mentions(setup.model, table.name));
      return attach(setup, takesTables(setup) ? named : namesFor(name));
    });
    const spare = tables.filter((table) => !opened.some(({ attachments }) => attachments?.includes(table)));
    return sorted([...opened, ...spare.map((table) => fitOf(table))]);
  }
  if (tables.length === 0) return sorted([], namesFor(current.file));
  if (takesTables(current) && (isOwn || tables.some(({ name }) => mentions(current.model, name))))
    return sorted([], tables);
  const before = current.fit && isOwn ? current : undefined;
  return sorted(tables.length === 1 || current.fit ? tables.map((table) => fitOf(table, before)) : [modelOf(tables)]);
}

const takesTables = ({ fit, file }: Setup): boolean => !fit && (formatByName(file) ?? 'model') === 'model';

/** The set-up with these files, in place of any of the same name. */
export function attach(setup: Setup, files: readonly Attachment[]): Setup {
  const kept = (setup.attachments ?? []).filter((old) => !files.some((file) => isSameFile(old, file)));
  return files.length > 0 ? { ...setup, attachments: [...kept, ...files] } : setup;
}

export const isSameFile = (a: Attachment, b: Attachment): boolean => baseName(a.name) === baseName(b.name);

/** A fit to this table, with the formula and options of the one `before`. */
export function fitOf({ name, content }: Attachment, before: Setup = BLANK): Setup {
  const { file, model, bytes } = fromFile(name, content);
  return { ...before, fit: 'yes', file, model, bytes };
}

/** The lines with which a model names a table. */
export function tableLine(name: string): string {
  const key = stemOf(name)
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^(?=\d|$)/, 'table');
  return `${key}: ${/^[\w.-]+$/.test(name) ? withoutGz(name) : JSON.stringify(name)}`;
}

function modelOf(tables: Attachment[]): Setup {
  const lines = tables.map(({ name }) => `  ${tableLine(name)}\n`).join('');
  return { ...BLANK, model: `tables:\n${lines}variables:\n  x: {}\nminimize: x^2\n`, attachments: tables };
}
