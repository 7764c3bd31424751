import { shortText } from './models/decode.js';

/** Everything that the user states, as typed. An empty field means the default. A link carries exactly this. */
export const BLANK = {
  /** Its extension tells the format of `model`. */
  file: 'model.yaml',
  model: '',
  phi: '',
  inner: '',
  multipliers: '',
  penalty: '',
  schedule: '',
  lambda: '',
  c: '',
  tolerance: '',
  maxIterations: '',
  /** These five are set if not empty. */
  textbook: '',
  unscaled: '',
  asWritten: '',
  relax: '',
  anySign: '',
  /** The Φ called `typed`, with its domain c·y < `limit`. */
  formula: 'λ * (exp(c * y) - 1) / c',
  limit: '',
  /** If this is set, `model` is a table, to which `curve` is fitted. */
  fit: '',
  curve: '',
  start: '',
  bounds: '',
  weights: '',
  loss: '',
  skipEmpty: '',
  decimal: '',
};

export type Fields = typeof BLANK;

/** A file that comes with a model: a table, or the names for an `.nl` file. Short text is held as text. */
export interface Attachment {
  readonly name: string;
  readonly content: string | Uint8Array;
}

export interface Setup extends Fields {
  /** A file that is binary or too long for the editor. It stands in place of `model`. */
  readonly bytes?: Uint8Array;
  readonly attachments?: readonly Attachment[];
}

/** Changes some fields of the set-up. */
export type Update = (change: Partial<Setup>) => void;

/**
 * A first λ, or no scaling, speaks of the problem as written, and so rules rewrites out. Unlike in `solve`, a first c
 * does not: most samples have one, and a user who keeps their settings may still type a kink.
 */
export const forbidsRewrites = ({ lambda, unscaled }: Fields): boolean => lambda.trim() !== '' || unscaled !== '';

export const allowsRewrites = (setup: Fields): boolean => !setup.asWritten && !forbidsRewrites(setup);

export const KEYS = Object.keys(BLANK) as (keyof Fields)[];

/** The solver's settings, and what the page calls them. */
export const SETTINGS = {
  phi: 'Function Φ',
  inner: 'Inner solver',
  multipliers: 'Multiplier rule',
  penalty: 'Penalty rule',
  schedule: 'Schedule of ε',
  lambda: 'First λ',
  c: 'First c',
  tolerance: 'Tolerance',
  maxIterations: 'Most iterations',
  unscaled: 'No scaling',
  asWritten: 'No rewrites',
  textbook: 'The method as printed',
  relax: 'Integrality ignored',
};
export type Setting = keyof typeof SETTINGS;

/** The settings that are not the defaults. */
export const changedSettings = (setup: Fields): Setting[] =>
  (Object.keys(SETTINGS) as Setting[]).filter((key) => setup[key].trim() !== '');

export const pick = (setup: Fields, keys: readonly (keyof Fields)[]): Partial<Fields> =>
  Object.fromEntries(keys.map((key) => [key, setup[key]]));

/** The typed Φ belongs to no model, and stays when a sample or a file is opened. */
export const typedPhiOf = (setup: Fields): Partial<Fields> => pick(setup, ['formula', 'limit', 'anySign']);

/** The names of the files that are binary or long. */
export const largeFiles = ({ file, bytes, attachments = [] }: Setup): string[] => [
  ...(bytes ? [file] : []),
  ...attachments.filter(({ content }) => typeof content !== 'string').map(({ name }) => name),
];

/** The first word such as `0,5`, which may be one number or two. */
export const decimalComma = (text: string): string | undefined =>
  text.split(/[\s;]+/).find((word) => /^[-−+]?\d+,\d+(e[-+]?\d+)?,?$/i.test(word));

/** In a link, this comes before the name of an attached file. */
const ATTACHED = 'attached:';
/** In links of earlier releases every comma in λ separates two numbers. A link with this key leaves it in doubt. */
const DOUBTFUL_COMMA = 'comma';

/** The fragment of a link, without the files that are binary or long. Browsers do not send it to the server. */
export function toFragment(setup: Setup, view: string): string {
  const changed = KEYS.filter((key) => key === 'model' || setup[key] !== BLANK[key]).map((key) => [key, setup[key]]);
  const given = new URLSearchParams([['view', view], ...changed]);
  if (decimalComma(setup.lambda)) given.set(DOUBTFUL_COMMA, 'yes');
  for (const { name, content } of setup.attachments ?? [])
    if (typeof content === 'string') given.set(ATTACHED + name, content);
  return `#${given}`;
}

/** Firefox takes no address of more than 2²⁰ characters. */
const LONGEST_LINK = 1_000_000;

/** The fragment, if a link can carry the whole set-up. */
export function wholeFragment(setup: Setup, view: string): string | undefined {
  const fragment = largeFiles(setup).length === 0 ? toFragment(setup, view) : undefined;
  return fragment && fragment.length <= LONGEST_LINK ? fragment : undefined;
}

/** Takes known keys only, and all of them as text. */
export function fromFragment(fragment: string): { setup?: Setup; view?: string } {
  const given = new URLSearchParams(fragment.replace(/^#/, ''));
  const fields = { ...BLANK };
  for (const key of KEYS) fields[key] = given.get(key) ?? BLANK[key];
  if (decimalComma(fields.lambda) && !given.has(DOUBTFUL_COMMA)) fields.lambda = fields.lambda.replace(/,\s*/g, ', ');
  const attachments = [...given]
    .filter(([key]) => key.startsWith(ATTACHED))
    .map(([key, content]) => ({ name: key.slice(ATTACHED.length), content }));
  const setup = attachments.length > 0 ? { ...fields, attachments } : fields;
  return { setup: given.has('model') ? setup : undefined, view: given.get('view') ?? undefined };
}

/** A file, with the default settings. It is editable if it is short text. */
export function fromFile(file: string, given: string | Uint8Array): Setup {
  const content = typeof given === 'string' ? given : (shortText(given) ?? given);
  return typeof content === 'string' ? { ...BLANK, file, model: content } : { ...BLANK, file, bytes: content };
}
