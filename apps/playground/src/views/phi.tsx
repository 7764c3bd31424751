import type { Witness } from '@alm/axioms';
import { formatNumber, type Series } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { FaultNotice, WidePlot } from '../components/drawing.js';
import { Check, Field, Slider } from '../components/inputs.js';
import type { Setup, Update } from '../setup.js';
import { useTask } from '../use-task.js';
import type { Verdicts } from '../worker/axioms.js';

const PRESETS = {
  'Hestenes–Powell–Rockafellar': { formula: '(max(λ + c * y, 0)^2 - λ^2) / (2 * c)', limit: '', anySign: 'yes' },
  Exponential: { formula: 'λ * (exp(c * y) - 1) / c', limit: '', anySign: '' },
  Frisch: { formula: '-λ * log(1 - c * y) / c', limit: '1', anySign: '' },
};
const PENALTIES = [0.5, 2, 8];

export function PhiView({ setup, update, onSolve }: { setup: Setup; update: Update; onSolve: () => void }): VNode {
  const { formula, limit, anySign } = setup;
  const [chosen, setLambda] = useState(1);
  const lambda = anySign ? chosen : Math.max(0, chosen);
  const fields = useMemo(() => ({ formula, limit, anySign }), [formula, limit, anySign]);
  const graphs = useTask(
    'graphs',
    useMemo(() => ({ ...fields, lambda, penalties: PENALTIES }), [fields, lambda]),
  );
  const verdicts = useTask('verdicts', fields);
  const { curves, limit: edge, hazard } = graphs.value ?? {};
  const series = curves?.map((points, k): Series => ({
    label: `c = ${PENALTIES[k]}`,
    style: 'line',
    colour: k,
    points,
  }));
  const [preset = ''] =
    Object.entries(PRESETS).find(
      ([, one]) => one.formula === formula && one.limit === limit && one.anySign === anySign,
    ) ?? [];
  const reach = Math.max(1, Math.abs(lambda));

  return (
    <div class="stack" aria-busy={!(graphs.done && verdicts.done)}>
      <div class="formula">
        <Field
          label="Φ(y, λ, c) for the constraint y ≤ 0. You may write lambda for λ"
          value={formula}
          onChange={(text) => update({ formula: text })}
        />
        <Field
          label="Domain: c·y below"
          placeholder={String(edge ?? '∞')}
          value={limit}
          onChange={(text) => update({ limit: text })}
        />
      </div>
      <div class="row">
        <button class="primary" disabled={graphs.fault !== undefined} onClick={onSolve}>
          Solve with this Φ
        </button>
        <Check label="λ may be negative" checked={!!anySign} onChange={(on) => update({ anySign: on ? 'yes' : '' })} />
        <span class="grow" />
        <select
          aria-label="Start from"
          value={preset}
          onChange={(event) => update(PRESETS[event.currentTarget.value as keyof typeof PRESETS])}
        >
          <option value="" disabled>
            Start from…
          </option>
          {Object.keys(PRESETS).map((name) => (
            <option>{name}</option>
          ))}
        </select>
      </div>
      <FaultNotice fault={graphs.fault ?? (hazard ? undefined : verdicts.fault)} />
      {(hazard || edge) && (
        <div class="notice row" role="status">
          <p>
            {hazard ?? `This Φ ends at c·y = ${edge}, so fill in the domain. While it is empty, ${edge} is assumed.`}
          </p>
          {edge && <button onClick={() => update({ limit: String(edge) })}>Set the domain to {edge}</button>}
        </div>
      )}
      {series && (
        <>
          <WidePlot
            title="Φ against y"
            x={{ label: 'y', domain: [-2, 2] }}
            y={{ domain: [-2 * reach, 4 * reach] }}
            series={series}
            tallest={250}
          />
          <Slider label="λ" min={anySign ? -5 : 0} max={5} step={0.1} value={lambda} onChange={setLambda} />
        </>
      )}
      {verdicts.value && <VerdictList {...verdicts.value} />}
    </div>
  );
}

function VerdictList({ axioms, theorems }: Verdicts): VNode {
  const passed = axioms.filter(({ witness }) => !witness);
  return (
    <>
      <div>
        <h2>
          Passed: {passed.length} of {axioms.length}
        </h2>
        <p class="quiet">A search found nothing against these. That is not a proof.</p>
        <ul class="passed">
          {passed.map(({ name, says, vacuous }) => (
            <li class="badge good" title={says}>
              {vacuous ? `${name} (vacuous)` : name}
            </li>
          ))}
        </ul>
        <details class="meanings">
          <summary>What they say</summary>
          <ul>
            {passed.map(({ name, says, vacuous }) => (
              <li>
                <strong>{name}</strong>: {says}
                {vacuous && <span class="quiet"> (vacuous: there is no such point, so it holds for every Φ)</span>}
              </li>
            ))}
          </ul>
        </details>
      </div>
      {passed.length < axioms.length && (
        <div class="refuted">
          <h2>Refuted, each by a witness</h2>
          {axioms.map(
            ({ name, says, witness }, k) =>
              witness && (
                <details key={name} open={axioms.findIndex((one) => one.witness) === k}>
                  <summary>
                    <span class="badge bad">{name}</span> {says}
                  </summary>
                  <WitnessTable {...witness} />
                </details>
              ),
          )}
        </div>
      )}
      <details>
        <summary>The paper’s results whose hypotheses on Φ passed: {theorems.length}</summary>
        <ul>
          {theorems.map(({ name, says, through, provided }) => (
            <li>
              <strong>{name}</strong>: {says}
              {through && <span class="quiet">{` (by ${through}, if ${provided})`}</span>}
            </li>
          ))}
        </ul>
      </details>
    </>
  );
}

function WitnessTable({ explanation, points }: Witness): VNode {
  return (
    <div class="witness scroll">
      <p>{explanation}</p>
      <table class="figures">
        <thead>
          <tr>
            {['y', 'λ', 'c', 'Φ'].map((title) => (
              <th>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {points.map(({ y, lambda, c, value }) => (
            <tr>
              {[y[0], lambda[0], c, value].map((entry) => (
                <td>{formatNumber(entry)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
