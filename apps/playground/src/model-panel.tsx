import type { PartKind } from '@alm/core';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { FitForm } from './models/fit-form.js';
import { ModelList } from './models/model-list.js';
import { Source } from './models/source.js';
import type { Workspace } from './models/workspace.js';
import { ChangedSettings, Settings } from './settings.js';
import { largeFiles, wholeFragment, type Setup } from './setup.js';
import type { Controls, Run } from './use-run.js';
import { useTask } from './use-task.js';

interface Props {
  readonly workspace: Workspace;
  readonly parts?: Record<PartKind, string[]>;
  readonly run?: Run;
  readonly controls: Controls;
  /** Solves or fits what is open, and shows the result. */
  readonly solve: () => void;
}

export function ModelPanel({ workspace, parts, run, controls, solve }: Props): VNode {
  const { setup, update, note } = workspace;
  const { model, bytes, file, attachments, relax, fit, decimal, formula, limit } = setup;
  const checked = useTask(
    'check',
    useMemo(() => setup, [model, bytes, file, attachments, relax, fit, decimal, formula, limit]),
  );
  return (
    <section class="model" aria-label="Model and settings">
      <ModelList workspace={workspace} />
      <Source key={workspace.opened} workspace={workspace} checked={checked} onSubmit={solve} />
      {fit && <FitForm setup={setup} update={update} onSubmit={solve} />}
      <div class="row actions">
        <button class="primary" title="Ctrl+Enter in the editor" onClick={solve}>
          {fit ? 'Fit' : 'Solve'}
        </button>
        {!fit && <RunButtons setup={setup} run={run} controls={controls} />}
        <span class="grow" />
        <CopyLink workspace={workspace} />
      </div>
      {note && (
        <p class="note" aria-live="polite">
          <span>{note.text}</span>
          {note.action && <button onClick={note.action.perform}>{note.action.label}</button>}
        </p>
      )}
      {!fit && <ChangedSettings setup={setup} update={update} />}
      {!fit && <Settings setup={setup} update={update} parts={parts} />}
    </section>
  );
}

function RunButtons({ setup, run, controls }: { setup: Setup; run?: Run; controls: Controls }): VNode {
  const isCurrent = run?.setup === setup;
  const step = (): void => {
    if (run?.phase !== 'running') controls.step(run?.phase === 'paused' && isCurrent ? undefined : setup);
  };
  return (
    <>
      {/* A disabled button would lose the focus between two steps. */}
      <button aria-disabled={run?.phase === 'running'} onClick={step}>
        Step
      </button>
      <button disabled={!run || run.phase === 'ended'} onClick={controls.stop}>
        Stop
      </button>
      {run?.resumable && isCurrent && <button onClick={() => controls.resume()}>Go on</button>}
    </>
  );
}

function CopyLink({ workspace }: { workspace: Workspace }): VNode {
  const { setup, view } = workspace;
  const [copied, setCopied] = useState<{ setup: Setup; view: string; label: string }>();
  const copy = async (): Promise<void> => {
    const fragment = wholeFragment(setup, view || 'result');
    if (!fragment) {
      const cause = largeFiles(setup).join(', ') || 'the model with its tables';
      workspace.tell({
        text: `A link cannot carry ${cause}, which is binary or too long. Save the files, and send those.`,
      });
      return setCopied({ setup, view, label: 'Too long' });
    }
    workspace.show(view);
    try {
      await navigator.clipboard.writeText(new URL(fragment, location.href).href);
      setCopied({ setup, view, label: 'Link copied' });
    } catch {
      setCopied({ setup, view, label: 'See address bar' });
    }
  };
  return (
    <button aria-live="polite" onClick={copy}>
      {copied?.setup === setup && copied.view === view ? copied.label : 'Copy link'}
    </button>
  );
}
