import { formatNumber, plot, type Series } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw, FaultNotice } from '../components/drawing.js';
import { Check } from '../components/inputs.js';
import type { Run } from '../use-run.js';
import { useTask } from '../use-task.js';
import type { Contender } from '../worker/compare.js';
import { Warnings } from './run-notices.js';

/** One for each of the plots' colours. */
const MOST_PHIS = 6;
const COLUMNS = ['Φ', 'status', 'objective', 'violation', 'iterations', 'inner steps', 'last c', 'inner solver'];

/** The ticks outlive the view. */
let ticked = ['hpr', 'exponential', 'cubic', 'penalty'];

export function CompareView({ run: { setup }, names }: { run: Run; names: string[] }): VNode {
  const [phis, setPhis] = useState(ticked);
  const tick = (next: string[]): void => setPhis((ticked = next));
  const {
    value = [],
    fault,
    done,
  } = useTask(
    'compare',
    useMemo(() => ({ setup, phis }), [setup, phis]),
    setup,
  );
  const contenders = fault ? [] : phis.map((phi): Contender => value.find((one) => one.phi === phi) ?? { phi });
  const figure = (title: string, key: 'violation' | 'c'): VNode | string => {
    const series = contenders.flatMap(({ phi, result }, colour): Series[] =>
      result ? [{ label: phi, colour, style: 'path', points: result.history.map((step, n) => [n, step[key]]) }] : [],
    );
    return draw(plot({ title, x: { label: 'iteration', scale: 'count' }, y: { scale: 'log' }, series }));
  };
  const remarks = contenders.flatMap(remarksOn);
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
            onChange={(on) => tick(on ? [...phis, name] : phis.filter((other) => other !== name))}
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
          <tbody>{contenders.map((one, colour) => (one.result || one.excuse) && row(one, colour))}</tbody>
        </table>
      </div>
      {!done && <p class="quiet">Solving…</p>}
      <Warnings warnings={remarks} />
      <div class="plots">
        {figure('Violation (▾ is zero)', 'violation')}
        {figure('Penalty parameter c', 'c')}
      </div>
    </div>
  );
}

function remarksOn({ phi, result, excuse, others = [] }: Contender): string[] {
  const shared = others.length > 0 ? [`${phi} covered only some constraints, and ${others.join(', ')} the rest.`] : [];
  const texts = excuse ? [excuse.reason] : [...shared, ...(result?.warnings ?? [])];
  return texts.map((text) => (text.startsWith(phi) ? text : `${phi}: ${text}`));
}

function row({ phi, result, excuse }: Contender, colour: number): VNode {
  const tone = result?.status === 'optimal' ? 'good' : excuse?.status === 'not used' ? 'quiet' : 'bad';
  return (
    <tr>
      <th scope="row">
        <span class={`key colour-${colour}`} />
        {phi}
      </th>
      <td class={tone}>{result?.status ?? excuse?.status}</td>
      <td>{result && formatNumber(result.objective)}</td>
      <td>{result && formatNumber(result.residuals.violation, 2)}</td>
      <td>{result?.iterations}</td>
      <td>{result?.innerIterations}</td>
      <td>{result?.history.slice(-1).map(({ c }) => formatNumber(c, 3))}</td>
      <td>{result?.inner}</td>
    </tr>
  );
}
