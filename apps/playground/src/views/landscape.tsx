import { formatNumber, plot } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw, FaultNotice, usePlotSize } from '../components/drawing.js';
import { DualSliders, RowPicker, type Pair } from '../components/dual-sliders.js';
import { Slider } from '../components/inputs.js';
import { Pannable } from '../components/pannable.js';
import { shows, type Range } from '../ranges.js';
import { allowsRewrites } from '../setup.js';
import { reachesOf } from '../slider-reach.js';
import { useRows } from '../use-rows.js';
import type { Run } from '../use-run.js';
import { useTask } from '../use-task.js';
import { windowControls, ZOOM } from '../window-controls.js';
import type { Outline } from '../worker/outline.js';
import { Standing } from './result.js';
import { Failure, useSolution, Warnings } from './run-notices.js';

/** With more rows, the last slider is for whichever of the rest is picked. */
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
  const rows = useRows(run, outline.rows);
  const names = run.trace?.x ?? [];
  // A choice holds until the run moves on. Without one, the picture is of the latest iteration, or of
  // the first once the run has ended, since by then c is often so large that ℒ is all walls.
  const [choice, setChoice] = useState<{ of: typeof history; n: number; pair?: Pair }>();
  const { n, pair: chosen } = choice?.of === history ? choice : { n: result ? 0 : history.length - 1, pair: undefined };
  const own = useMemo(
    (): Pair => ({ lambda: history[n]?.lambda ?? new Array<number>(rows.length).fill(0), c: history[n]?.c ?? 1 }),
    [history, n],
  );
  const pair = chosen ?? own;
  const [picked, setPicked] = useState(MOST_SLIDERS - 1);
  const [moved, setMoved] = useState<Range[]>();
  const [box, size] = usePlotSize(TALLEST);
  const aspect = size.height > 2 * AXIS_HEIGHT ? (size.width - AXIS_WIDTH) / (size.height - AXIS_HEIGHT) : undefined;
  const solution = useSolution(run);
  const input = useMemo(
    () => ({ setup, ...pair, window: moved, aspect, current: n, path: history.map(({ x }) => x ?? []), solution }),
    [setup, pair, moved, aspect, history, n, solution],
  );
  const { value, fault, done } = useTask('landscape', input, setup);
  const { free = [], fixed = [], first = [], iterates = [] } = value ?? {};
  const window = moved ?? first;
  const { zoom, pan, zoomBy } = windowControls(first, window, iterates, (move) =>
    setMoved((now) => move(now ?? first)),
  );
  const reset = (): void => setMoved(undefined);
  const unseen = iterates.filter((point) => !shows(window, point)).length;
  const title = `The augmented Lagrangian ℒ = ${outline.maximize ? '−f' : 'f'} + Φ`;

  return (
    <div class="stack landscape" ref={box} aria-busy={!done}>
      <Failure run={run} />
      {!run.fault && <FaultNotice fault={fault} />}
      <Warnings warnings={value?.warnings} />
      <RewriteNotice run={run} />
      {fixed.length > 0 && (
        <p class="quiet">
          The bounds fix {fixed.map(([j, at]) => `${names[j]} at ${formatNumber(at)}`).join(' and ')}, so{' '}
          {free.length > 0 ? `ℒ is drawn against ${names[free[0]]} alone.` : 'there is nothing to draw.'}
        </p>
      )}
      {value && free.length > 0 && (
        <Pannable label={title} sideways={free.length === 1} onPan={pan} onZoom={zoomBy} onReset={reset}>
          {draw(
            plot({
              title,
              x: { label: names[free[0]], domain: window[0] },
              y: { label: names[free[1]], domain: window[1] ?? value.heights },
              series: value.series,
              ...size,
            }),
          )}
        </Pannable>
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
        <Slider
          label="Zoom"
          log
          min={ZOOM.least}
          max={ZOOM.most}
          step={0.05}
          value={zoom}
          onChange={(to) => free.length > 0 && zoomBy(to / zoom)}
        />
        {rows.length > 0 && (
          <DualSliders
            pair={pair}
            penalty={own.c}
            reaches={reachesOf(own.lambda, value?.optimal)}
            rows={rows}
            shown={[...pair.lambda.slice(0, MOST_SLIDERS).keys()].map((i) => (i === MOST_SLIDERS - 1 ? picked : i))}
            onChange={(to) => setChoice({ of: history, n, pair: to })}
          />
        )}
        {rows.length > MOST_SLIDERS && (
          <RowPicker label="Last slider’s row" rows={rows} from={MOST_SLIDERS - 1} row={picked} onChange={setPicked} />
        )}
      </div>
      <div class="row">
        <button disabled={!moved} onClick={reset}>
          Reset the view
        </button>
        <button disabled={unseen === 0} onClick={() => setMoved(value?.whole)}>
          Show all iterates
        </button>
        {unseen > 0 && <span class="quiet">{`Out of view: ${unseen} of ${iterates.length}`}</span>}
      </div>
      <p class="quiet">
        Drag the picture to move it. Choose an iteration to see ℒ at its λ and c, or move them yourself. A λ that Φ does
        not admit is replaced by the nearest that it does.{' '}
        {setup.unscaled && setup.textbook
          ? 'Each iteration minimises its ℒ, to within its ε, and then moves λ and c.'
          : 'The iterates need not minimise this ℒ, since a run may scale the problem or take a quicker way. ' +
            'To see them do so, turn off “Scale the problem”, turn on “Run the method as printed”, and solve again.'}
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
