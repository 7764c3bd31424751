// What follows from an edit of the model's text, and what the model is called in the list.
import { formatByName, formatByText } from '@alm/formats';
import { GALLERY, NEW_FIT, NEW_MODEL } from '../gallery.js';
import { BLANK, changedSettings, largeFiles, pick, toFragment, typedPhiOf, type Fields, type Setup } from '../setup.js';
import { EXTENSIONS, isNameFile, mentions } from './file-names.js';

export interface Edit {
  readonly setup: Setup;
  /** The edit begins another model, so the one before it stays in the list. */
  readonly isAnother: boolean;
  /** The settings of a gallery entry that ended with its model. */
  readonly removed?: Partial<Fields>;
}

/** A text of fewer characters is not worth a place of its own in the list when it is typed over. */
const SHORTEST_KEPT = 30;
/** A first line alone does not turn a model into a file of another format: it may be half typed. */
const FEWEST_LINES = 4;

export function edited(before: Setup, model: string): Edit {
  const entry = GALLERY.find(({ setup }) => setup.model === before.model)?.setup;
  const inherited = entry ? changedSettings(entry).filter((key) => before[key] === entry[key]) : [];
  const file = fileFor(before, model);
  const isReplaced =
    before.model.length >= SHORTEST_KEPT && sharedLength(before.model, model) < before.model.length / 2;
  let setup: Setup = { ...before, ...pick(BLANK, inherited), model };
  if (file)
    setup = { ...setup, file, fit: '', attachments: before.attachments?.filter(({ name }) => !isNameFile(name)) };
  // The tables that came with a sample leave with it.
  if (entry?.attachments && isReplaced) {
    const isSpare = ({ name, content }: { name: string; content: unknown }): boolean =>
      !mentions(model, name) && !!entry.attachments?.some((table) => table.content === content);
    setup = { ...setup, attachments: before.attachments?.filter((table) => !isSpare(table)) };
  }
  return { setup, isAnother: isReplaced, removed: inherited.length > 0 ? pick(before, inherited) : undefined };
}

/** A new name, if the text is no longer in the format that the old one states. */
function fileFor({ file, fit }: Setup, text: string): string | undefined {
  if (fit) return /^(variables|minimize|maximize):/m.test(text) ? BLANK.file : undefined;
  const [named, found = 'model'] = [formatByName(file), formatByText(text)];
  if (!named || named === found) return undefined;
  if (found !== 'model' && text.split('\n', FEWEST_LINES).length < FEWEST_LINES)
    return named === 'model' ? undefined : BLANK.file;
  return `model.${EXTENSIONS[found]}`;
}

/** How many characters two texts have in common at their beginning and their end. */
function sharedLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < most && a[head] === b[head]) head++;
  while (head + tail < most && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return head + tail;
}

export const isSame = (a: Setup, b: Setup): boolean =>
  a.model === b.model && largeFiles(a).length + largeFiles(b).length === 0 && toFragment(a, '') === toFragment(b, '');

/** Whether it is a gallery entry or a template as that came, the typed Φ aside. */
export const isSample = (setup: Setup): boolean =>
  [NEW_MODEL, NEW_FIT, ...GALLERY.map((entry) => entry.setup)].some((sample) =>
    isSame(setup, { ...sample, ...typedPhiOf(setup) }),
  );

const LONGEST_TITLE = 60;

/** The file's name, or else the model's first comment or its objective. */
export function titleOf({ file, model, fit, curve }: Setup): string {
  const entry = GALLERY.find(({ setup }) => setup.model === model);
  if (entry) return `${entry.title} (changed)`;
  const own = /^\s*#+[ \t]*(\S.*)/.exec(model)?.[1] ?? /^m(?:in|ax)imize:.*/m.exec(model)?.[0];
  const title = fit && curve ? `${file}: ${curve}` : file === BLANK.file ? (own ?? file) : file;
  return title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}…` : title;
}
