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
};

export type Fields = typeof BLANK;

export interface Setup extends Fields {
  /** A file that is binary or too long for the editor. It stands in place of `model`. */
  readonly bytes?: Uint8Array;
}

/** Changes some fields of the set-up. */
export type Update = (change: Partial<Setup>) => void;

/**
 * A first λ, or no scaling, speaks of the problem as written, and so rules rewrites out. Unlike in `solve`, a first c
 * does not: the page opens with one, and a model that is typed there must solve.
 */
export const forbidsRewrites = ({ lambda, unscaled }: Fields): boolean => lambda.trim() !== '' || unscaled !== '';

export const allowsRewrites = (setup: Fields): boolean => !setup.asWritten && !forbidsRewrites(setup);

const KEYS = Object.keys(BLANK) as (keyof Fields)[];

/** The fragment of a link. Browsers do not send it to the server. */
export function toFragment(setup: Setup, view: string): string {
  const changed = KEYS.filter((key) => key === 'model' || setup[key] !== BLANK[key]).map((key) => [key, setup[key]]);
  return `#${new URLSearchParams([['view', view], ...changed])}`;
}

/** Takes known keys only, and all of them as text. */
export function fromFragment(fragment: string): { setup?: Setup; view?: string } {
  const given = new URLSearchParams(fragment.replace(/^#/, ''));
  const setup = { ...BLANK };
  for (const key of KEYS) setup[key] = given.get(key) ?? BLANK[key];
  return { setup: given.has('model') ? setup : undefined, view: given.get('view') ?? undefined };
}

/** The editor and a link take text up to this many bytes. */
const LONGEST_TEXT = 200_000;

/** A dropped file, with the default settings. It is editable if it is short UTF-8 text. */
export function fromFile(file: string, bytes: Uint8Array): Setup {
  const model = bytes.length <= LONGEST_TEXT ? new TextDecoder().decode(bytes) : undefined;
  if (model === undefined || model.includes('\0') || model.includes('\uFFFD')) return { ...BLANK, file, bytes };
  return { ...BLANK, file, model: model.replace(/\r\n?/g, '\n') };
}
