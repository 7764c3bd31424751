/** Why an input was refused. Codes are stable; messages may improve. */
export type ErrorCode =
  | 'invalid-problem'
  | 'invalid-option'
  | 'invalid-plugin'
  | 'invalid-file'
  | 'syntax'
  | 'size-mismatch'
  | 'unknown-name'
  | 'duplicate-name'
  | 'contract-mismatch'
  | 'incompatible-parts'
  | 'unsupported'
  | 'limit-exceeded';

/** Where a mistake stands. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  /** The keys that lead to it in the problem or the options, as in `constraints.budget`. */
  readonly path?: string;
  /** Counted in the file if there is one, and otherwise in the formula at `path`. */
  readonly line?: number;
  readonly column?: number;
}

/** A mistake in the input. A problem that is merely hard or infeasible gives a result with a status instead. */
export class AlmError extends Error {
  override readonly name = 'AlmError';

  constructor(
    /** The kind of mistake, for programs to act on. */
    readonly code: ErrorCode,
    /** The message without its place. */
    readonly reason: string,
    /** Where it stands, as far as that is known. */
    readonly place: Place = {},
  ) {
    super(describe(place) + reason);
  }

  /** Also holds for the errors of another copy of this package, as when `import` and `require` have each loaded one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // A subclass. Naming the class here would make bundlers rename it, and Node prints that name.
    if (!Object.hasOwn(this, Symbol.hasInstance)) return Function.prototype[Symbol.hasInstance].call(this, value);
    return value instanceof Error && value.name === 'AlmError' && 'reason' in value && 'place' in value;
  }
}

function describe({ file, path, line, column }: Place): string {
  const parts =
    file === undefined
      ? [[path, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ')]
      : [[file, line, line && column].filter(Boolean).join(':'), path];
  return parts.map((part) => (part ? `${part}: ` : '')).join('');
}

/** The error for a name that is not among `known`. It suggests the nearest one, or lists them. */
export function unknownName(what: string, name: string, known: Iterable<string>, place?: Place): AlmError {
  const names = [...known];
  let nearest: string | undefined;
  let least = Math.floor(name.length / 3) + 1.5;
  for (const candidate of names) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  const listed = names.slice(0, 30).join(', ') + (names.length > 30 ? ', …' : '');
  const hint =
    nearest === undefined ? `Known: ${listed || 'none'}.` : `Did you mean '${nearest}'?${unseen(name, nearest)}`;
  return new AlmError('unknown-name', `unknown ${what} '${name}'. ${hint}`, place);
}

/** Letters of different alphabets may look the same, so a difference outside ASCII is given by its code points. */
function unseen(typed: string, meant: string): string {
  const [ours, theirs] = [[...typed], [...meant]];
  const at = ours.findIndex((letter, i) => letter !== theirs[i]);
  const codes = [ours[at], theirs[at]].map((letter) => letter?.codePointAt(0) ?? 0);
  if (ours.length !== theirs.length || Math.max(...codes) < 128) return '';
  const [found, wanted] = codes.map((code) => `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
  return ` It has ${wanted} in place of ${found}.`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + +(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
