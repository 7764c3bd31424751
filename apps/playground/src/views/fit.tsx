import type { Markup } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { draw, FaultNotice } from '../components/drawing.js';
import { download } from '../models/page.js';
import type { Setup } from '../setup.js';
import { useTask } from '../use-task.js';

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
  const { done, value: page, fault } = useTask('fitCurve', setup);
  const body = useMemo(() => page && draw(sectionOf(page)), [page]);
  return (
    <div class="stack fitted" aria-live="polite" aria-busy={!done}>
      {!done ? <p class="quiet">Fitting…</p> : fault ? <FaultNotice fault={fault} /> : body}
      {done && page && (
        <div class="row">
          <button onClick={() => download('fit.html', page)}>Save as a report</button>
        </div>
      )}
    </div>
  );
}

/** The head is left unparsed, since the security policy forbids its styles. */
function sectionOf(page: string): Markup {
  const { body } = new DOMParser().parseFromString(page.slice(page.indexOf('<body')), 'text/html');
  return markupOf(body.querySelector('section') ?? body);
}

function markupOf(node: Node): Markup {
  if (!(node instanceof Element)) return node.textContent ?? '';
  const attributes = Object.fromEntries(Array.from(node.attributes, ({ name, value }) => [name, value]));
  if (node.classList.contains('plot')) attributes.class += ' scroll';
  return { tag: node.localName, attributes, children: Array.from(node.childNodes, markupOf) };
}
