import { formatNumber, plot, type Series } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw, FaultNotice } from '../components/drawing.js';
import { Check } from '../components/inputs.js';
import type { Run } from '../use-run.js';
import { useTask } from '../use-task.js';
import type { Contender } from '../worker/compare.js';

/** One for each of the plots' colours. */
const MOST_PHIS = 6;
const COLUMNS = ['Φ', 'status', 'objective', 'iterations', 'inner steps', 'last c', 'inner solver'];

export function CompareView({ run: { setup }, names }: { run: Run; names: string[] }): VNode {
  const [phis, setPhis] = useState(['hpr', 'exponential', 'cubic', 'penalty']);
  const {
    value: contenders = [],
    fault,
    done,
  } = useTask(
    'compare',
    useMemo(() => ({ setup, phis }), [setup, phis]),
  );
  const figure = (title: string, key: 'violation' | 'c'): VNode | string => {
    const series = contenders.flatMap(({ phi, result }, colour): Series[] =>
      result ? [{ label: phi, colour, style: 'path', points: result.history.map((step, n) => [n, step[key]]) }] : [],
    );
    return draw(plot({ title, x: { label: 'iteration', scale: 'count' }, y: { scale: 'log' }, series }));
  };
  const remarks = contenders.flatMap(({ phi, result, refusal }) =>
    (refusal ? [refusal] : (result?.warnings ?? [])).map((text) => (text.startsWith(phi) ? text : `${phi}: ${text}`)),
  );
  if (contenders.some(({ result }) => result?.rewrites?.length)) {
    remarks.push('These runs solved a rewritten problem, so each Φ also met the constraints that were added to it.');
  }

  return (
    <div class="stack" aria-busy={!done}>
      <fieldset class="choices">
        <legend class="quiet">Up to {MOST_PHIS} Φs on this problem, each with the method as the paper prints it</legend>
        {names.map((name) => (
          <Check
            label={name}
            checked={phis.includes(name)}
            disabled={phis.length >= MOST_PHIS && !phis.includes(name)}
            onChange={(on) => setPhis(on ? [...phis, name] : phis.filter((other) => other !== name))}
          />
        ))}
      </fieldset>
      <FaultNotice fault={fault} />
      <div class="scroll" tabIndex={0} role="region" aria-label="Comparison">
        <table class="figures comparison">
          <thead>
            <tr>
              {COLUMNS.map((title) => (
                <th>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>{contenders.map(row)}</tbody>
        </table>
      </div>
      {!done && <p class="quiet">Solving…</p>}
      {remarks.map((remark) => (
        <p class="notice">{remark}</p>
      ))}
      <div class="plots">
        {figure('Violation (▾ is zero)', 'violation')}
        {figure('Penalty parameter c', 'c')}
      </div>
    </div>
  );
}

function row({ phi, result }: Contender, colour: number): VNode {
  const figures = result && [result.objective, result.iterations, result.innerIterations];
  return (
    <tr>
      <th scope="row">
        <span class={`key colour-${colour}`} />
        {phi}
      </th>
      <td class={result?.status === 'optimal' ? 'good' : 'bad'}>{result?.status ?? 'refused'}</td>
      {[0, 1, 2].map((k) => (
        <td>{figures && formatNumber(figures[k])}</td>
      ))}
      <td>{result?.history.slice(-1).map(({ c }) => formatNumber(c, 3))}</td>
      <td>{result?.inner}</td>
    </tr>
  );
}
