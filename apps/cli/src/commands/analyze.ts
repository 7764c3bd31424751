import type { RunOptions } from '@alm/solver';
import type { Arguments, Flags } from '../arguments.js';
import { EXIT, type Command } from '../command.js';
import { showBox, showFigure, showFindings, showFixedPenalty, showRunCheck } from '../duality/display.js';
import { ask, DUALITY_FLAGS } from '../duality/question.js';
import { columns } from '../help.js';
import { jsonLine } from '../output.js';

const REASONS = { 'bounded-box': 'the box is bounded', 'no-escape': 'no nearly feasible sequence escapes' };

/** Any of these asks for a run to be checked. */
const RUN_FLAGS: Flags = {
  'check-run': { help: 'Also run the method as printed, and test the convergence theorems on the run' },
  textbook: { help: 'The same as --check-run' },
  inner: { value: 'PART', help: "That run's solver of the subproblems, such as global" },
  multipliers: { value: 'PART', help: 'Its rule for the multipliers λ' },
  penalty: { value: 'PART', help: 'Its rule for the penalty parameter c' },
  schedule: { value: 'PART', help: "Its rule for the subproblems' accuracy ε" },
  lambda: { value: 'NUMBERS', help: 'Its first λ: one number for each row, or one for all' },
  c: { value: 'NUMBER', help: 'Its first c' },
  'max-iterations': { value: 'COUNT', help: 'Its most outer iterations (default 500)' },
};

function runOptions(given: Arguments): RunOptions | undefined {
  if (!Object.keys(RUN_FLAGS).some((flag) => given.has(flag))) return undefined;
  return {
    inner: given.text('inner'),
    multipliers: given.text('multipliers'),
    penalty: given.text('penalty'),
    schedule: given.text('schedule'),
    lambda: given.numbers('lambda'),
    c: given.positive('c'),
    maxIterations: given.count('max-iterations'),
  };
}

export const analyze: Command = {
  name: 'analyze',
  operands: 'FILE',
  summary: 'Look for a duality gap, dual solutions and saddle points',
  flags: {
    ...DUALITY_FLAGS,
    'fixed-c': { value: 'NUMBER', help: 'Also solve the dual problem with c fixed at this value' },
    ...RUN_FLAGS,
  },

  async run(given, host) {
    const [c, options] = [given.positive('fixed-c'), runOptions(given)];
    const analysis = await ask(given, host, (duality) => {
      // The run comes first, so that a slip in its flags is reported at once.
      const run = options && duality.checkRun(options);
      return { ...duality.analyze(), fixedPenalty: c === undefined ? undefined : duality.dualAtPenalty(c), run };
    });
    const { primal, dual, gap, convex, findings, semicontinuous, hypotheses, fixedPenalty, run } = analysis;
    const reason =
      gap.upper === 0 && semicontinuous && hypotheses.applies && hypotheses.through !== 'Remark 10'
        ? ` (${hypotheses.theorem}: ${REASONS[semicontinuous]})`
        : '';
    const rows = [
      ['Optimal value f*', showFigure(primal)],
      ['Dual value Θ*', showFigure({ ...dual, note: dual.note === primal.note ? undefined : dual.note })],
      ['Gap', showFigure({ ...gap, note: undefined }) + reason],
      ['Box', showBox(primal.box)],
      ['Convex', convex ?? 'not shown'],
    ] as const;
    const sections = [
      columns(rows),
      showFindings(findings),
      fixedPenalty && showFixedPenalty(fixedPenalty),
      run && showRunCheck(run),
    ];
    host.out(given.has('json') ? jsonLine(analysis) : sections.join(''));
    return EXIT.solved;
  },
};
