import type { Result } from '@alm/core';
import { writeResult } from '@alm/formats';
import { convergenceTo, details, formatNumber, inResultUnits, isListing, iterationTable } from '@alm/report';
import { multipliersOf, overview, resultCsv } from '@alm/report';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { draw, FaultNotice } from '../components/drawing.js';
import { CopyButton } from '../components/copy-button.js';
import { download } from '../models/page.js';
import { PagedListing } from '../components/paged-listing.js';
import { reportOf } from '../report.js';
import type { Run } from '../use-run.js';
import './result.css';
import { TypedPhiAdvice } from './phi-advice.js';

export function ResultView({ run }: { run: Run }): VNode {
  const { result, outline, history, trace } = run;
  const head = useMemo(() => result && overview(result, outline).map(draw), [result, outline]);
  const numbers = useMemo(() => result && <Numbers result={result} />, [result]);
  const plots = useMemo(() => {
    if (!trace) return undefined;
    return draw(convergenceTo(result ? multipliersOf(result, trace) : [], inResultUnits(history, trace), trace.lambda));
  }, [history, result, trace]);
  return (
    <>
      <div class="summary" aria-live="polite" aria-busy={run.phase === 'running'}>
        {head ?? <Standing run={run} />}
      </div>
      <TypedPhiAdvice run={run} />
      {numbers}
      {result && (
        <div class="row">
          <CopyButton label="Copy CSV" text={() => resultCsv(result)} />
          <CopyButton label="Copy JSON" text={() => writeResult(result)} />
          <button onClick={() => download('result.csv', resultCsv(result))}>Download CSV</button>
          <button onClick={() => download('result.json', writeResult(result))}>Download JSON</button>
          <button onClick={() => download('run.html', reportOf(run, result))}>Save as a report</button>
        </div>
      )}
      {plots}
    </>
  );
}

function Numbers({ result }: { result: Result }): VNode {
  return (
    <div class="summary">
      {details(result).map((block) =>
        isListing(block) ? <PagedListing key={block.title} listing={block} /> : draw(block),
      )}
    </div>
  );
}

export function IterationsView({ run }: { run: Run }): VNode {
  const { history, trace } = run;
  return (
    <>
      <Standing run={run} />
      {trace && draw(iterationTable(inResultUnits(history, trace), trace))}
    </>
  );
}

/** How far a run has come, in one line. */
export function Standing({ run: { phase, stopping, history, progress, result, fault } }: { run: Run }): VNode {
  if (fault) return <FaultNotice fault={fault} />;
  const last = history.at(-1);
  const work = progress ? `${progress.innerIterations} inner steps in ${progress.seconds.toFixed(1)} s` : '';
  const paused =
    last &&
    `After iteration ${history.length - 1}, the objective is ${formatNumber(last.objective)} ` +
      `and the violation ${formatNumber(last.violation, 2)}.`;
  const tone = !result ? 'quiet' : result.status === 'optimal' ? 'good' : 'bad';
  return (
    <p class="status">
      <strong class={`badge ${tone}`}>{result?.status ?? (stopping ? 'stopping' : phase)}</strong>{' '}
      {result?.message ?? (phase === 'paused' ? paused : work)}
    </p>
  );
}
