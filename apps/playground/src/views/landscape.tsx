import { plot } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw, FaultNotice, usePlotSize } from '../components/drawing.js';
import { DualSliders, type Pair } from '../components/dual-sliders.js';
import { Slider } from '../components/inputs.js';
import { allowsRewrites } from '../setup.js';
import type { Run } from '../use-run.js';
import { useTask } from '../use-task.js';
import type { Outline } from '../worker/outline.js';
import { Standing } from './result.js';

const MOST_SLIDERS = 6;
/** In pixels: the plot's greatest height, and about what its axes take of the width and the height. */
const [TALLEST, AXIS_WIDTH, AXIS_HEIGHT] = [470, 62, 42];

export function LandscapeView({ run }: { run: Run }): VNode {
  const { outline } = run;
  if (!outline) return <Standing run={run} />;
  if (outline.variables <= 2) return <Landscape run={run} outline={outline} />;
  return <p class="quiet">ℒ can be drawn for one or two variables. This problem has {outline.variables}.</p>;
}

function Landscape({ run, outline }: { run: Run; outline: Outline }): VNode {
  const { setup, history, result } = run;
  const [zoom, setZoom] = useState(1);
  // A choice holds until the run moves on. Without one, the picture is of the latest iteration, or of
  // the first once the run has ended, since by then c is often so large that ℒ is all walls.
  const [choice, setChoice] = useState<{ of: typeof history; n: number; pair?: Pair }>();
  const { n, pair: chosen } = choice?.of === history ? choice : { n: result ? 0 : history.length - 1, pair: undefined };
  const own = useMemo(
    (): Pair => ({ lambda: history[n]?.lambda ?? new Array<number>(outline.rows).fill(0), c: history[n]?.c ?? 1 }),
    [history, n],
  );
  const pair = chosen ?? own;
  const [box, size] = usePlotSize(TALLEST);
  const aspect = size.height > 2 * AXIS_HEIGHT ? (size.width - AXIS_WIDTH) / (size.height - AXIS_HEIGHT) : undefined;
  const input = useMemo(
    () => ({
      setup,
      ...pair,
      zoom,
      aspect,
      current: n,
      path: history.map(({ x }) => x ?? []),
      solved: result?.status === 'optimal',
    }),
    [setup, pair, zoom, aspect, history, n, result],
  );
  const { value, fault, done } = useTask('landscape', input);
  const [across, up] = outline.names.x;

  return (
    <div class="stack" ref={box} aria-busy={!done}>
      <FaultNotice fault={run.fault ?? fault} />
      <RewriteNotice run={run} />
      {value &&
        draw(
          plot({
            title: `The augmented Lagrangian ℒ = ${outline.maximize ? '−f' : 'f'} + Φ`,
            x: { label: across, domain: value.x },
            y: { label: up, domain: value.y },
            series: value.series,
            ...size,
          }),
        )}
      <div class="sliders">
        {history.length > 1 && (
          <Slider
            label="Iteration"
            min={0}
            max={history.length - 1}
            step={1}
            value={n}
            onChange={(to) => setChoice({ of: history, n: to })}
          />
        )}
        <Slider label="Zoom" log min={0.1} max={10} step={0.05} value={zoom} onChange={setZoom} />
        <DualSliders
          pair={pair}
          around={own}
          names={outline.names.lambda}
          rows={[...pair.lambda.keys()].slice(0, MOST_SLIDERS)}
          onChange={(moved) => setChoice({ of: history, n, pair: moved })}
        />
      </div>
      <p class="quiet">
        Each iteration minimises ℒ, then moves λ and c. Choose an iteration to see its ℒ, or move λ and c yourself. A λ
        that Φ does not admit is replaced by the nearest that it does.
        {!setup.unscaled &&
          ' ℒ is drawn unscaled, so it is the run’s own unless steep gradients made the run scale the problem.'}
      </p>
    </div>
  );
}

/** A rewritten problem has more variables and rows, so its ℒ cannot be drawn. Only a result tells if there was one. */
function RewriteNotice({ run: { setup, result, fault } }: { run: Run }): VNode | null {
  if (result ? !result.rewrites?.length : fault || !allowsRewrites(setup)) return null;
  if (!result) return <p class="quiet">If the model has kinks, the iterates are those of its rewritten form.</p>;
  return (
    <p class="notice">
      This is ℒ of the problem as written. The run solved a rewritten problem, so its iterates need not minimise this ℒ.
      To follow the method on it, turn off “Rewrite kinks and long sums” and solve again.
    </p>
  );
}
