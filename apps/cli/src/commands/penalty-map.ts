import { EXIT, type Command } from '../command.js';
import { showBox, showFigure } from '../duality/display.js';
import { ask, DUALITY_FLAGS, LAMBDA_FLAG, required } from '../duality/question.js';
import { columns } from '../help.js';
import { formatNumber, jsonLine } from '../output.js';

export const penaltyMap: Command = {
  name: 'penalty-map',
  operands: 'FILE',
  summary: 'Find the least c at which Θ(λ, c) is the optimal value',
  flags: { ...LAMBDA_FLAG, ...DUALITY_FLAGS },

  async run(given, host) {
    const lambda = required('lambda', given.numbers('lambda'));
    const map = await ask(given, host, (duality) => duality.penaltyMap(lambda));
    const { value, lower, upper, converged, hypotheses } = map;
    const bounds = showFigure({ ...map, estimate: value });
    const rows: [string, string][] = [
      ['c*(λ)', converged && lower < upper ? `${formatNumber(value, 5)}, in ${bounds}` : bounds],
      ['Box', showBox(map.box)],
    ];
    if (!hypotheses.applies) {
      const { theorem, missing, unchecked = [] } = hypotheses;
      const lacked = missing.filter((axiom) => !unchecked.includes(axiom));
      const why = lacked.length
        ? `does not apply: Φ lacks ${lacked.join(', ')}`
        : `is not used: ${unchecked.join(', ')} not declared by Φ, and not checked`;
      rows.push(['Note', `${theorem} ${why}`]);
    }
    host.out(given.has('json') ? jsonLine(map) : columns(rows));
    return EXIT.solved;
  },
};
