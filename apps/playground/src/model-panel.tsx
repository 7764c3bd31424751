import type { PartKind } from '@alm/core';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Answer } from './channel.js';
import { Editor } from './components/editor.js';
import { GALLERY } from './gallery.js';
import { Settings } from './settings.js';
import type { Setup, Update } from './setup.js';
import type { Controls, Run } from './use-run.js';
import type { Outline } from './worker/outline.js';

interface Props {
  readonly setup: Setup;
  readonly update: Update;
  /** Replaces the set-up and solves it. */
  readonly load: (setup: Setup) => void;
  readonly open: (file: File | undefined) => void;
  readonly checked: Answer<Outline>;
  readonly parts?: Record<PartKind, string[]>;
  readonly run?: Run;
  readonly controls: Controls;
  readonly fragment: string;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function ModelPanel({ setup, update, load, open, checked, parts, run, controls, fragment }: Props): VNode {
  const chooser = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<{ fragment: string; note: string }>();
  const { value: outline, fault } = checked;
  const entry = GALLERY.findIndex((one) => one.setup.model === setup.model);
  const step = (): void => {
    if (run?.phase !== 'running') controls.step(run?.phase === 'paused' && run.setup === setup ? undefined : setup);
  };
  const copy = async (): Promise<void> => {
    history.replaceState(null, '', fragment);
    try {
      await navigator.clipboard.writeText(location.href);
      setCopied({ fragment, note: 'Link copied' });
    } catch {
      setCopied({ fragment, note: 'See address bar' });
    }
  };

  return (
    <section class="model" aria-label="Model and settings">
      <div class="row">
        <select
          class="grow"
          aria-label="Gallery"
          value={entry}
          onChange={(event) => load(GALLERY[+event.currentTarget.value].setup)}
        >
          {entry < 0 && <option value={-1}>{setup.file}</option>}
          {GALLERY.map(({ title }, k) => (
            <option value={k}>{title}</option>
          ))}
        </select>
        <button
          title="Or drop a .yaml, .json, .nl, .dat-s or .cbf file anywhere"
          onClick={() => chooser.current?.click()}
        >
          Open file…
        </button>
        <input
          hidden
          type="file"
          ref={chooser}
          onChange={({ currentTarget }) => {
            open(currentTarget.files?.[0]);
            currentTarget.value = '';
          }}
        />
      </div>
      <div class="source">
        {setup.bytes ? (
          <p class="attachment">
            <strong>{setup.file}</strong> has {setup.bytes.length.toLocaleString('en')} bytes. It is binary or long, so
            it can be solved here, but not edited or linked to.
          </p>
        ) : (
          <Editor
            text={setup.model}
            fault={checked.done ? fault : undefined}
            onChange={(model) => update({ model })}
            onSubmit={() => controls.solve(setup)}
          />
        )}
        <p class={`check ${fault ? 'bad' : 'quiet'}`} role="status">
          {fault?.message ??
            (outline
              ? `${counted(outline.variables, 'variable')}, ${counted(outline.rows, 'constraint row')}`
              : 'Reading…')}
        </p>
      </div>
      <div class="row">
        <button class="primary" title="Ctrl+Enter in the editor" onClick={() => controls.solve(setup)}>
          Solve
        </button>
        {/* A disabled button would lose the focus between two steps. */}
        <button aria-disabled={run?.phase === 'running'} onClick={step}>
          Step
        </button>
        <button disabled={!run || run.phase === 'ended'} onClick={controls.stop}>
          Stop
        </button>
        <span class="grow" />
        <button disabled={setup.bytes !== undefined} aria-live="polite" onClick={copy}>
          {copied?.fragment === fragment ? copied.note : 'Copy link'}
        </button>
      </div>
      <Settings setup={setup} update={update} parts={parts} />
    </section>
  );
}
