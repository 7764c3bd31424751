import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { draw, FaultNotice, usePlotSize } from '../components/drawing.js';
import { download } from '../models/page.js';
import type { Setup } from '../setup.js';
import { useTask } from '../use-task.js';

/** Below this many pixels the text of the wide plots would be too small. */
const LEAST_WIDE = 560;

/** The fit of this set-up, as the report of `alm fit` shows it. */
export function FitView({ setup }: { setup: Setup }): VNode {
  if (setup.curve.trim()) return <Fitted setup={setup} />;
  return (
    <p class="quiet" aria-busy={false}>
      Write a formula in the table's columns, such as y = a * exp(-k * t) + c, and press Fit. Names that are not columns
      are the parameters.
    </p>
  );
}

function Fitted({ setup }: { setup: Setup }): VNode {
  const { done, value: fit, fault } = useTask('fitCurve', setup);
  const [box, { width }] = usePlotSize(Infinity);
  const isNarrow = width < LEAST_WIDE;
  const body = useMemo(() => fit && draw(isNarrow ? fit.narrow : fit.wide), [fit, isNarrow]);
  return (
    <div ref={box} class="stack fitted" aria-live="polite" aria-busy={!done}>
      {!done ? <p class="quiet">Fitting…</p> : fault ? <FaultNotice fault={fault} /> : body}
      {done && fit && (
        <div class="row">
          <button onClick={() => download('fit.html', fit.page)}>Save as a report</button>
        </div>
      )}
    </div>
  );
}
