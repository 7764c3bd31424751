import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Tabs } from './components/tabs.js';
import { ModelPanel } from './model-panel.js';
import { isWide, onDrop } from './models/page.js';
import { Workspace } from './models/workspace.js';
import type { Setup } from './setup.js';
import { useRun } from './use-run.js';
import { useTask } from './use-task.js';
import { ChainView } from './views/chain.js';
import { CompareView } from './views/compare.js';
import { DualityView } from './views/duality.js';
import { FitView } from './views/fit.js';
import { LandscapeView } from './views/landscape.js';
import { PhiView } from './views/phi.js';
import { IterationsView, ResultView } from './views/result.js';

const VIEWS = {
  result: 'Result',
  iterations: 'Iterations',
  landscape: 'Landscape',
  duality: 'Duality',
  compare: 'Compare',
  phi: 'Try a Φ',
  chain: 'Chain',
};
type View = keyof typeof VIEWS;

/** A fit has no run to look into. */
const FIT_VIEWS = { result: VIEWS.result };

export function App(): VNode | null {
  const [run, controls] = useRun();
  const [fitted, setFitted] = useState<Setup>();
  const [, setChanges] = useState(0);
  const parts = useTask('partNames', undefined).value;
  const start = (setup: Setup): void => (setup.fit ? setFitted(setup) : controls.solve(setup));
  const [workspace] = useState(() => new Workspace(() => setChanges((count) => count + 1), start));
  const { setup, update } = workspace;
  const view = !setup.fit && Object.hasOwn(VIEWS, workspace.view) ? (workspace.view as View) : 'result';

  useLayoutEffect(() => {
    void workspace.openAddress();
    addEventListener('hashchange', () => void workspace.openAddress());
    onDrop((files) => void workspace.openFiles(files));
  }, []);
  useLayoutEffect(() => {
    if (setup.fit && run?.phase === 'running') controls.stop();
  }, [setup.fit]);
  if (workspace.opened === 0) return null;

  const showsRun = view !== 'phi' && view !== 'chain';
  const solve = (): void => {
    start(workspace.setup);
    if (!showsRun) workspace.show('result');
    if (!isWide()) document.querySelector('.actions')?.scrollIntoView();
  };
  const solveTyped = (): void => {
    update({ phi: 'typed' });
    solve();
  };
  const views: Record<View, () => VNode | undefined> = {
    result: () => run && <ResultView run={run} />,
    iterations: () => run && <IterationsView run={run} />,
    landscape: () => run && <LandscapeView run={run} />,
    duality: () => run && <DualityView run={run} />,
    compare: () => run && <CompareView run={run} names={parts?.phi ?? []} />,
    phi: () => <PhiView setup={setup} update={update} onSolve={solveTyped} />,
    chain: () => <ChainView />,
  };
  const shown = setup.fit ? fitted : run?.setup;
  const outdated = shown && shown !== setup && showsRun;

  return (
    <>
      <header>
        <h1>ALM playground</h1>
        <p class="quiet">Constrained optimisation by augmented Lagrangians</p>
      </header>
      <main>
        <ModelPanel {...{ workspace, parts, run, controls, solve }} />
        <Tabs
          titles={(setup.fit ? FIT_VIEWS : VIEWS) as typeof VIEWS}
          current={view}
          onSelect={(next) => workspace.show(next)}
        >
          {outdated && (
            <p class="quiet outdated">
              This shows the last run. {setup.fit ? 'Fit' : 'Solve'} again to see your changes.
            </p>
          )}
          {setup.fit ? fitted && <FitView setup={fitted} /> : views[view]()}
        </Tabs>
      </main>
    </>
  );
}
