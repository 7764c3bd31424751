import { CONSTANT, OBJECTIVE } from '../conic/entries.js';
import { Program } from '../linear/program.js';
import { andOthers, quote } from '../linear/words.js';
import { INTEGERS, ORDERED_SETS, SEMICONTINUOUS } from '../relax.js';
import { nameConstraints, readConstraint, restrict, REVERSED } from './constraints.js';
import { checkDigitNames, readLeadingName } from './digit-names.js';
import { ExpressionReader, INFINITY } from './expression.js';
import { headingAt, SENSE, SUBJECT_TO, type Section } from './headings.js';
import { Tokens } from './tokens.js';

/** What the sections after the constraints say of variables. It is applied at the end, since they come in any order. */
interface Declarations {
  /** The last line that bounds each column. */
  readonly lines: Map<number, number>;
  readonly binaries: number[];
  readonly semicontinuous: number[];
}

/** The LP format of CPLEX, with the spellings of Gurobi, HiGHS and GLPK. */
export function readLp(text: string, file?: string): Program {
  const tokens = new Tokens(text, file);
  const program = new Program(file);
  const { columns, rows } = program;
  const reader = new ExpressionReader(tokens, program);
  const declared: Declarations = { lines: new Map(), binaries: [], semicontinuous: [] };

  let section = readObjective(reader);
  let used = columns.names.length;
  while (section !== 'end') {
    const heading = headingAt(tokens);
    // In a list of variables, one that is spelt like a keyword is told by its indentation.
    if (heading && !(tokens.isIndented && columns.positions.has(heading.keyword) && heading.section !== 'end')) {
      section = heading.section;
      if (section === 'other')
        throw tokens.error(`the section ${quote(heading.keyword)} is not supported`, 'unsupported');
      if (section !== 'end') tokens.skip(heading.keyword);
    } else if (section === 'constraints') {
      readConstraint(reader);
      used = columns.names.length;
    } else if (section === 'bounds') readBound(reader, declared);
    else if (section === 'sos') readSetMember(reader);
    else readListed(reader, section, declared);
  }

  checkDigitNames(reader);
  nameConstraints(rows);
  applyDeclarations(program, declared);
  if (used < columns.names.length) {
    const subject = `the variable ${quote(columns.names[used])}${andOthers(columns.names.length - used)}`;
    program.warnings.push(`neither the objective nor a constraint has ${subject}; is a name misspelt?`);
  }
  return program;
}

/** Returns the section that follows. */
function readObjective(reader: ExpressionReader): Section {
  const { tokens, program } = reader;
  const sense = tokens.match(SENSE);
  if (!sense) {
    if (!tokens.match(/\/[*/]|(?:min|max)\w*[ \t]*:[^;]*;/iy)) throw tokens.unexpected('Minimize or Maximize');
    throw tokens.error(
      "this looks like lp_solve's LP format, and only CPLEX's is read: convert it to MPS",
      'unsupported',
    );
  }
  program.maximize = /^max/i.test(sense);
  tokens.skip(sense);
  if (tokens.match(/multi-objectives/iy)) throw tokens.error('several objectives are not supported', 'unsupported');
  reader.label();
  const { line } = tokens;
  program.entries.add(OBJECTIVE, CONSTANT, reader.sum(OBJECTIVE), line);
  const keyword = tokens.match(SUBJECT_TO);
  if (keyword) tokens.skip(keyword);
  else if (!headingAt(tokens)) throw tokens.unexpected("'+', '-' or Subject To");
  return 'constraints';
}

/** `x free`, `x <= 5`, `1 <= x` or `1 <= x <= 5`, with any relation. A later bound replaces an earlier one. */
function readBound(reader: ExpressionReader, { lines }: Declarations): void {
  const { tokens } = reader;
  const { columns } = reader.program;
  const { line } = tokens;
  readLeadingName(reader);
  const startsWithName = tokens.is('name') && (!INFINITY.test(tokens.word) || columns.positions.has(tokens.word));
  const value = startsWithName ? NaN : reader.bound('a bound');
  const before = startsWithName ? undefined : reader.relation();
  if (!startsWithName && !before) throw tokens.unexpected("'<=', '>=' or '=', since a bound has no coefficient");
  const column = reader.variable();
  lines.set(column, line);
  if (before) restrict(columns, column, REVERSED[before], value);
  else if (tokens.word.toLowerCase() === 'free') {
    tokens.next();
    restrict(columns, column, '>=', -Infinity);
    return restrict(columns, column, '<=', Infinity);
  }
  const after = reader.relation();
  if (before && after && (after !== before || after === '=')) {
    throw tokens.error("both relations of a bound must be '<=', or both '>='");
  }
  if (after) restrict(columns, column, after, reader.bound('a number'));
  else if (!before) throw tokens.unexpected("'<=', '>=', '=' or 'free' in a bound");
}

function readListed(reader: ExpressionReader, section: Section, declared: Declarations): void {
  const { line } = reader.tokens;
  const column = reader.variable();
  reader.program.addDiscrete(section === 'semi-continuous' ? SEMICONTINUOUS : INTEGERS, column, line);
  if (section === 'semi-continuous') declared.semicontinuous.push(column);
  if (section === 'binaries') declared.binaries.push(column);
}

/** A set begins with `name: S1::` or `S2::`, and each member is `variable: weight`. */
function readSetMember(reader: ExpressionReader): void {
  const { tokens, program } = reader;
  const start = tokens.match(/(?:[^\s:]+[ \t]*:[ \t]*)?S[12][ \t]*::/iy);
  if (start) {
    program.addDiscrete(ORDERED_SETS, Symbol(), tokens.line);
    return tokens.skip(start);
  }
  reader.variable();
  tokens.expect(':', "':' and the variable's weight");
  reader.bound("the variable's weight");
}

function applyDeclarations({ columns, file }: Program, { lines, binaries, semicontinuous }: Declarations): void {
  for (const column of binaries) {
    columns.lower[column] = Math.max(columns.lower[column], 0);
    columns.upper[column] = Math.min(columns.upper[column], 1);
  }
  for (const column of semicontinuous) columns.includeZero(column);
  for (const [column, line] of lines) columns.check(column, { file, line });
}
