import { findingList, formatBound, formatNumber, plot, type Axis, type Series } from '@alm/report';
import type { Figure } from '@alm/solver';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw, FaultNotice } from '../components/drawing.js';
import { DualSliders, RowPicker, type Pair } from '../components/dual-sliders.js';
import { reachesOf } from '../slider-reach.js';
import { useRows } from '../use-rows.js';
import type { Run } from '../use-run.js';
import { useTask } from '../use-task.js';
import type { Curve } from '../worker/duality.js';
import type { Outline } from '../worker/outline.js';
import { Standing } from './result.js';
import { Failure, useSolution, Warnings } from './run-notices.js';

export function DualityView({ run }: { run: Run }): VNode {
  const { outline } = run;
  if (!outline || (run.phase === 'running' && run.history.length === 0)) return <Standing run={run} />;
  if (outline.rows > 0) return <Duality run={run} outline={outline} />;
  return (
    <div class="stack">
      <Failure run={run} />
      <p class="quiet">A problem without constraints has no dual.</p>
    </div>
  );
}

function Duality({ run, outline }: { run: Run; outline: Outline }): VNode {
  const { setup, history } = run;
  const [first] = useState((): Pair => ({
    lambda: history[0]?.lambda ?? new Array<number>(outline.rows).fill(0),
    c: Number(setup.c) > 0 && Number(setup.c) < Infinity ? Number(setup.c) : 10,
  }));
  const [pair, setPair] = useState(first);
  const [row, setRow] = useState(0);
  const solution = useSolution(run);
  const curves = useTask(
    'dualCurves',
    useMemo(() => ({ setup, ...pair, row, firstLambda: first.lambda, solution }), [setup, pair, row, solution]),
    setup,
  );
  const { value: analysis, fault, done } = useTask('analysis', setup, setup);
  const drawn = curves.value?.row === row ? curves.value : undefined;
  const optimal = curves.value?.optimal;
  const rows = useRows(run, outline.rows);
  const { name, lambdaUnit, shiftUnit } = rows[row];
  const trouble = fault ?? curves.fault;

  const figure = (title: string, x: Axis, unit: number, found: Curve = []): VNode | string => {
    const curve = found.map(([at, value]): Curve[number] => [at * unit, value]);
    const level = analysis?.primal.estimate ?? NaN;
    const optimum: Series = { label: 'f*', style: 'dashed', points: curve.map(([at]) => [at, level]) };
    return draw(
      plot({
        title,
        x,
        y: { domain: levelRange([level, ...curve.map(([, { estimate }]) => estimate)]) },
        series: [...seriesOf(curve), ...(Number.isFinite(level) ? [optimum] : [])].sort(layered),
      }),
    );
  };
  return (
    <div class="stack duality" aria-busy={!(done && curves.done)}>
      <Failure run={run} />
      {trouble?.message !== run.fault?.message && <FaultNotice fault={trouble} />}
      <Warnings warnings={analysis?.warnings} />
      {!fault && (
        <dl class="facts">
          <Fact name="Optimal value f*" figure={analysis?.primal} />
          <Fact name="Dual value Θ*" figure={analysis?.dual} />
          <Fact name="Duality gap" figure={analysis?.gap} />
        </dl>
      )}
      {analysis?.typed && (
        <p class="quiet">
          The typed Φ is taken to have the axioms that it passes under Try a Φ. That is a search and not a proof, so
          what is said of Θ* and the gap holds only if Φ does have them.
        </p>
      )}
      {draw(findingList(analysis?.findings ?? []))}
      <div class="plots">
        {figure('Dual function Θ against c', { label: 'c', scale: 'log' }, 1, drawn?.byPenalty)}
        {figure('Dual function Θ against λ', { label: `λ ${name}` }, lambdaUnit, drawn?.byMultiplier)}
        {figure('Optimal value β against p', { label: `p ${name}` }, shiftUnit, drawn?.byPerturbation)}
        <div class="stack controls">
          <RowPicker label="Constraint row" rows={rows} from={0} row={row} onChange={setRow} />
          <DualSliders
            pair={pair}
            penalty={first.c}
            reaches={reachesOf(first.lambda, optimal)}
            rows={rows}
            shown={[row]}
            onChange={setPair}
          />
          {optimal && <button onClick={() => setPair({ ...pair, lambda: optimal })}>Set λ to the solution’s</button>}
        </div>
      </div>
      <p class="quiet">
        {outline.maximize
          ? 'f is maximised, so Θ(λ, c) is the greatest value of f − Φ, and the dual problem is to minimise it.'
          : 'Θ(λ, c) is the least value of ℒ = f + Φ, and the dual problem is to maximise it.'}{' '}
        β(p) is the optimal value subject to G(x) − p ∈ K. A λ that Φ does not admit is replaced by the nearest that it
        does. A certified value is proved to lie within its dot or bar. An arrowhead stands for an infinity. Where
        nothing was found, nothing is drawn.
      </p>
    </div>
  );
}

/** Values that differ by less than this differ by rounding errors. */
const NOISE = 1e-9;

/** A range in which values that are all but 0 lie level. Any others are left to the plot. */
function levelRange(values: number[]): [number, number] | undefined {
  return values.filter(Number.isFinite).every((value) => Math.abs(value) < NOISE) ? [-1, 1] : undefined;
}

/** Dots go over lines. */
const layered = (a: Series, b: Series): number => +/dots|rings/.test(a.style) - +/dots|rings/.test(b.style);

function seriesOf(curve: Curve): Series[] {
  const points = (part: Curve): [number, number][] => part.map(([at, { estimate }]) => [at, estimate]);
  const certified = curve.filter(([, figure]) => figure.certified);
  const bars = certified.flatMap(([at, { lower, upper }]) => [lower, upper, NaN].map((end) => [at, end] as const));
  return [
    { style: 'line', colour: 0, points: points(curve) },
    { style: 'line', colour: 0, points: bars, backdrop: true },
    { label: 'certified', style: 'dots', colour: 0, points: points(certified) },
    { label: 'estimated', style: 'rings', colour: 0, points: points(curve.filter(([, figure]) => !figure.certified)) },
  ];
}

/** A proved interval that is still wide says less than the estimate, and so goes below it. */
function Fact({ name, figure }: { name: string; figure?: Figure }): VNode {
  return (
    <div>
      <dt>
        {name}
        {figure && (figure.converged ? ', certified' : ', estimated')}
      </dt>
      <dd>{!figure ? '…' : figure.converged ? intervalOf(figure) : estimateOf(figure)}</dd>
      {figure?.certified && !figure.converged && <dd class="quiet aside">certified: {intervalOf(figure)}</dd>}
    </div>
  );
}

const estimateOf = ({ estimate }: Figure): string => (Number.isNaN(estimate) ? 'unknown' : formatNumber(estimate, 5));

function intervalOf({ lower, upper }: Figure): string {
  const ends = new Set([formatBound(lower, 'lower'), formatBound(upper, 'upper')]);
  return [...ends].join(' to ');
}
