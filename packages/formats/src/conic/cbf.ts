import { unknownName, type AlmError, type Problem } from '@alm/core';
import { INTEGERS, RANK_ONE, relaxable, type Relaxable } from '../relax.js';
import { readCones, readOrders, readPowerWeights, type Layout, type PowerWeights } from './cbf-structure.js';
import { CONSTANT, Entries, OBJECTIVE, packedIndex } from './entries.js';
import { isCurved, linearProblem, type Run } from './linear.js';
import { Scanner } from './scanner.js';

const NEWEST_VERSION = 4;
const STRUCTURE = ['VER', 'OBJSENSE', 'PSDVAR', 'VAR', 'INT', 'PSDCON', 'CON', 'POWCONES', 'POW*CONES'];
const DATA = ['OBJFCOORD', 'OBJACOORD', 'OBJBCOORD', 'FCOORD', 'ACOORD', 'BCOORD', 'HCOORD', 'DCOORD'];
/** SCIP-SDP adds these to the format. Each lists the matrices that must have rank one. */
const RANKS = ['PSDVARRANK1', 'PSDCONRANK1'];
const KEYWORDS = [...STRUCTURE, ...DATA, ...RANKS];

/** x holds the scalar variables, then the matrices' lower triangles. The rows are those of CON, then of PSDCON. */
interface Structure {
  scalars: Layout;
  matrices: Layout;
  rows: Layout;
  inequalities: Layout;
}

/** The Conic Benchmark Format. Of a sequence of problems joined by CHANGE, the first is read, as the format allows. */
export function readCbf(text: string, file?: string, relax = false): { build(): Problem; warnings: string[] } {
  const scanner = new Scanner(text, { comments: '#', punctuation: '' }, file);
  const none: Layout = { runs: [], offsets: [0], total: 0 };
  const structure: Structure = { scalars: none, matrices: none, rows: none, inequalities: none };
  const powers: PowerWeights = { POW: [], 'POW*': [] };
  const entries = new Entries();
  const seen = new Set<string>();
  let maximize = false;
  const unlessRelaxed: AlmError[] = [];

  while (scanner.seek()) {
    const keyword = scanner.word('a keyword');
    if (keyword === 'CHANGE') break;
    checkKeyword(scanner, keyword, seen);
    seen.add(keyword);
    scanner.endLine();
    if (keyword === 'VER') readVersion(scanner);
    else if (keyword === 'OBJSENSE') maximize = readSense(scanner) === 'MAX';
    else if (keyword === 'VAR') structure.scalars = readCones(scanner, 'var', powers);
    else if (keyword === 'CON') structure.rows = readCones(scanner, 'con', powers);
    else if (keyword === 'PSDVAR') structure.matrices = readOrders(scanner, 'psdvar');
    else if (keyword === 'PSDCON') structure.inequalities = readOrders(scanner, 'psdcon');
    else if (keyword === 'INT' || RANKS.includes(keyword))
      unlessRelaxed.push(...readRelaxable(scanner, keyword, structure));
    else if (DATA.includes(keyword)) readCoordinates(scanner, keyword, structure, entries);
    else powers[keyword === 'POWCONES' ? 'POW' : 'POW*'] = readPowerWeights(scanner);
    scanner.endLine();
  }
  if (!seen.has('OBJSENSE')) throw scanner.error('the file has no OBJSENSE; is it cut short?');
  if (structure.scalars.total + structure.matrices.total === 0) throw scanner.error('the file declares no variables');
  const warnings = checkComplete(scanner, structure, seen);
  // Last of all, since relaxing is no use to a file that has some other fault.
  if (unlessRelaxed.length > 0 && !relax) throw unlessRelaxed[0];
  const coneRuns = addVariableCones(structure, entries);
  return { build: () => ({ ...assemble(structure, entries, coneRuns, file), maximize }), warnings };
}

/**
 * Every section of data is optional and there is no end mark, so a file cut between sections shows only by what it
 * lacks. Data that leave the constraints without coefficients are refused. With no data at all, or no constant terms,
 * there is a problem, but a dull one.
 */
function checkComplete(scanner: Scanner, { rows, inequalities }: Structure, seen: ReadonlySet<string>): string[] {
  const lacks = (...keywords: string[]): boolean => !keywords.some((keyword) => seen.has(keyword));
  if (lacks(...DATA)) return ['the file has no coefficients, so x = 0 is optimal; is it cut short?'];
  let missing: string | undefined;
  if (rows.total > 0 && lacks('ACOORD', 'FCOORD', 'BCOORD')) missing = 'CON, but no ACOORD or FCOORD';
  else if (inequalities.total > 0 && lacks('HCOORD', 'DCOORD')) missing = 'PSDCON, but no HCOORD';
  if (missing) throw scanner.error(`the file has ${missing}; is it cut short?`);
  if (!lacks('BCOORD', 'DCOORD')) return [];
  return ['the file has no BCOORD or DCOORD, so x = 0 is optimal or the problem is unbounded; is it cut short?'];
}

function checkKeyword(scanner: Scanner, keyword: string, seen: ReadonlySet<string>): void {
  if (seen.size === 0 && keyword !== 'VER') throw scanner.error('a CBF file begins with the keyword VER');
  if (/^[-+.\d]/.test(keyword)) throw scanner.error(`${[...seen].pop()} has more lines than it declares`);
  if (!KEYWORDS.includes(keyword)) {
    throw unknownName('keyword', keyword.slice(0, 40), KEYWORDS, { file: scanner.file, line: scanner.line });
  }
  if (seen.has(keyword)) throw scanner.error(`${keyword} stands twice`);
  const data = DATA.find((earlier) => seen.has(earlier));
  if (data && STRUCTURE.includes(keyword)) throw scanner.error(`${keyword} must come before ${data}`);
}

function readVersion(scanner: Scanner): void {
  const version = scanner.expect('the version').integer('the version', 1);
  if (version <= NEWEST_VERSION) return;
  throw scanner.error(`this release reads CBF up to version ${NEWEST_VERSION}, not ${version}`, 'unsupported');
}

function readSense(scanner: Scanner): string {
  const sense = scanner.expect('MIN or MAX').word('MIN or MAX');
  if (sense !== 'MIN' && sense !== 'MAX')
    throw scanner.error(`OBJSENSE must be MIN or MAX, not '${sense.slice(0, 40)}'`);
  return sense;
}

/** Reads a list of integer variables or of matrices of rank one. Returns the refusal, unless the list is empty. */
function readRelaxable(scanner: Scanner, keyword: string, { scalars, matrices, inequalities }: Structure): AlmError[] {
  const [kind, member, members]: [Relaxable, string, number] =
    keyword === 'INT'
      ? [INTEGERS, 'the variable', scalars.total]
      : [RANK_ONE, 'the matrix', (keyword === 'PSDVARRANK1' ? matrices : inequalities).runs.length];
  const count = scanner.expect(`the number of ${kind[0]}`).count(`the number of ${kind[0]}`);
  const refusals = count > 0 ? [scanner.error(relaxable(kind, count), 'unsupported')] : [];
  for (let k = 0; k < count; k++) {
    scanner.endLine();
    scanner.expect(`the last entry of ${keyword}`).integer(member, 0, members - 1);
  }
  return refusals;
}

function readCoordinates(scanner: Scanner, keyword: string, structure: Structure, entries: Entries): void {
  const { scalars, matrices, rows, inequalities } = structure;
  const lastEntry = `the last entry of ${keyword}`;
  const count = keyword === 'OBJBCOORD' ? 1 : scanner.expect(lastEntry).count('the number of entries');
  const scalar = (): number => scanner.integer('the variable', 0, scalars.total - 1);
  let offDiagonal = false;
  const matrixEntry = ({ runs, offsets }: Layout, k: number): number => {
    const i = scanner.integer('the row', 0, runs[k].size - 1);
    const j = scanner.integer('the column', 0, runs[k].size - 1);
    offDiagonal = i !== j;
    return offsets[k] + packedIndex(runs[k].size, i, j);
  };
  // The letter before COORD says what the coefficients multiply: F a matrix, A and H a scalar, B and D nothing.
  const letter = keyword.at(-6);
  for (let k = 0; k < count; k++) {
    scanner.endLine();
    scanner.expect(lastEntry);
    let row: number;
    let column = CONSTANT;
    let factor = 1;
    if (letter === 'H' || letter === 'D') {
      const inequality = scanner.integer('the matrix constraint', 0, inequalities.runs.length - 1);
      if (letter === 'H') column = scalar();
      row = rows.total + matrixEntry(inequalities, inequality);
      if (offDiagonal) factor = Math.SQRT2;
    } else {
      row = keyword.startsWith('OBJ') ? OBJECTIVE : scanner.integer('the constraint', 0, rows.total - 1);
      if (letter === 'A') column = scalar();
      if (letter === 'F') {
        column =
          scalars.total + matrixEntry(matrices, scanner.integer('the matrix variable', 0, matrices.runs.length - 1));
        // ⟨F, X⟩ counts an entry off the diagonal twice.
        if (offDiagonal) factor = 2;
      }
    }
    entries.add(row, column, factor * scanner.number('the value'), scanner.line);
  }
}

/** Variables in a cone that is no box get rows of their own, after the file's. Returns the runs of these rows. */
function addVariableCones({ scalars, matrices, rows, inequalities }: Structure, entries: Entries): Run[] {
  let row = rows.total + inequalities.total;
  scalars.runs.forEach((run, k) => {
    if (isCurved(run)) for (let j = 0; j < run.size; j++) entries.add(row++, scalars.offsets[k] + j, 1, 0);
  });
  let column = scalars.total;
  for (const { size } of matrices.runs) {
    for (let j = 0; j < size; j++) {
      for (let i = j; i < size; i++) entries.add(row++, column++, i === j ? 1 : Math.SQRT2, 0);
    }
  }
  return [...scalars.runs.filter(isCurved), ...matrices.runs];
}

function assemble(structure: Structure, entries: Entries, coneRuns: readonly Run[], file?: string): Problem {
  const { scalars, matrices, rows, inequalities } = structure;
  const size = scalars.total + matrices.total;
  const lower = new Float64Array(size).fill(-Infinity);
  const upper = new Float64Array(size).fill(Infinity);
  scalars.runs.forEach((run, k) => {
    const [begin, end] = [scalars.offsets[k], scalars.offsets[k + 1]];
    if (run.cone === 'zero' || run.cone === 'nonnegative') lower.fill(0, begin, end);
    if (run.cone === 'zero' || run.cone === 'nonpositive') upper.fill(0, begin, end);
  });
  const variables = [
    ...(scalars.total > 0 ? [{ name: 'x', shape: [scalars.total] }] : []),
    ...matrices.runs.map((run, k) => ({ name: `X${k}`, shape: [run.size, run.size], symmetric: true })),
  ];
  const runs = [...rows.runs, ...inequalities.runs, ...coneRuns].filter((run) => run.size > 0);
  return { ...linearProblem(entries, size, runs, file), lower, upper, variables };
}
