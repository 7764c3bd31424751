import { AlmError, type Problem } from '@alm/core';
import { CONSTANT, Entries, MAX_SIZE, OBJECTIVE, packedIndex } from './entries.js';
import { linearProblem, rowsOf, storedRowsOf, type Run } from './linear.js';
import { Scanner } from './scanner.js';
import { refuseSections } from './sdpa-sections.js';

/**
 * Sparse SDPA: minimise cᵀx subject to Σ xᵢFᵢ − F₀ ⪰ 0, where the matrices share one block-diagonal structure.
 * The header's lines may end in labels, as in `3 = mDIM`.
 */
export function readSdpa(text: string, file?: string, relax = false): { build(): Problem; warnings: string[] } {
  const scanner = new Scanner(text, { comments: '"*', punctuation: ',(){}=' }, file);
  const [size, blockCount] = ['the number of variables', 'the number of blocks'].map((what) => {
    const count = scanner.expect(what).count(what, 1);
    if (count > MAX_SIZE) throw scanner.error(`${what} may be at most ${MAX_SIZE}`, 'limit-exceeded');
    scanner.skipLine();
    return count;
  });

  const runs: Run[] = [];
  const offsets = [0];
  /** Where each block begins along the diagonal. */
  const corners = [0];
  for (let k = 0, stored = 0; k < blockCount; k++) {
    const order = scanner.expect('the last block size').integer('a block size', -Infinity);
    if (order === 0) throw scanner.error('a block size cannot be 0');
    // A negative size marks a diagonal block, and a block of order 1 is one too.
    runs.push({ name: `block${k + 1}`, size: Math.abs(order), cone: order > 1 ? 'psd' : 'nonnegative' });
    offsets.push(offsets[k] + rowsOf(runs[k]));
    if (!((stored += storedRowsOf(runs[k])) <= MAX_SIZE))
      throw scanner.error(`the blocks may have at most ${MAX_SIZE} entries`, 'limit-exceeded');
    corners.push(corners[k] + runs[k].size);
    scanner.checkDeclared(corners[k + 1], 'the block sizes');
  }
  scanner.endLine(true);

  const entries = new Entries();
  const costLine = scanner.expect('the objective').line;
  for (let j = 0; j < size; j++) {
    const cost = scanner.expect('the last objective coefficient').number('an objective coefficient');
    entries.add(OBJECTIVE, j, cost, scanner.line);
  }
  try {
    scanner.endLine(true);
  } catch (error) {
    // The objective may take several lines, so one that is too short runs on into the entries.
    if (scanner.line === costLine) throw error;
    throw new AlmError('size-mismatch', `the objective must have ${size} coefficients`, { file, line: costLine });
  }

  const used = new Uint8Array(corners[blockCount]);
  let lastMatrix = 0;
  while (scanner.seek()) {
    const matrix = scanner.integer('the matrix number', 0, size);
    const block = scanner.integer('the block number', 1, blockCount) - 1;
    const { size: order, cone } = runs[block];
    const i = scanner.integer('the row', 1, order) - 1;
    const j = scanner.integer('the column', 1, order) - 1;
    const value = scanner.number('the value') * (i === j ? 1 : Math.SQRT2);
    scanner.endLine();
    if (cone !== 'psd' && i !== j) throw scanner.error(`block ${block + 1} is diagonal, but this entry is not`);
    const row = offsets[block] + (cone === 'psd' ? packedIndex(order, i, j) : i);
    if (matrix === 0) entries.add(row, CONSTANT, -value, scanner.line);
    else entries.add(row, matrix - 1, value, scanner.line);
    used[corners[block] + i] = used[corners[block] + j] = 1;
    lastMatrix = Math.max(lastMatrix, matrix);
  }
  // Last of all, since relaxing is no use to a file that has some other fault.
  if (!relax) refuseSections(text, file);
  // The format has no count of entries and no end mark, so a file cut between two lines shows only by what it lacks.
  const unused = used.indexOf(0);
  const block = corners.findIndex((corner) => corner > unused);
  let lack: string | undefined;
  if (lastMatrix < size) lack = `matrix ${size}, the last, has no entries`;
  else if (unused >= 0) lack = `no matrix has an entry in row ${unused - corners[block - 1] + 1} of block ${block}`;
  return {
    warnings: lack ? [`${lack}; is the file cut short?`] : [],
    build: () => linearProblem(entries, size, runs, file),
  };
}
