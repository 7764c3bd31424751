import { PART_KINDS, type PartKind } from '@alm/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Check, Field } from './components/inputs.js';
import { isWide } from './models/page.js';
import {
  allowsRewrites,
  forbidsRewrites,
  BLANK,
  changedSettings,
  pick,
  SETTINGS,
  type Setting,
  type Setup,
  type Update,
} from './setup.js';

const NUMBERS: [Setting, placeholder: string][] = [
  ['lambda', 'automatic'],
  ['c', 'automatic'],
  ['tolerance', '1e-6'],
  ['maxIterations', '500'],
];

const SWITCHES: Setting[] = ['unscaled', 'asWritten', 'textbook', 'relax'];

/** The settings that are not the defaults, which show even while the rest is folded away. */
export function ChangedSettings({ setup, update }: { setup: Setup; update: Update }): VNode | null {
  const changed = changedSettings(setup);
  if (changed.length === 0) return null;
  return (
    <div class="changed">
      <ul aria-label="Settings in force">
        {changed.map((key) => (
          <li>{SWITCHES.includes(key) ? SETTINGS[key] : `${SETTINGS[key]}: ${setup[key]}`}</li>
        ))}
      </ul>
      <button onClick={() => update(pick(BLANK, changed))}>Reset settings</button>
    </div>
  );
}

export function Settings(props: { setup: Setup; update: Update; parts?: Record<PartKind, string[]> }): VNode {
  const { setup, update, parts } = props;
  const [startsOpen] = useState(isWide);
  return (
    <details open={startsOpen}>
      <summary>Solver settings</summary>
      <div class="pickers">
        {PART_KINDS.map((part) => (
          <Picker
            title={SETTINGS[part]}
            names={parts?.[part] ?? []}
            choice={setup[part]}
            onChange={(choice) => update({ [part]: choice })}
          />
        ))}
      </div>
      <div class="numbers">
        {NUMBERS.map(([key, placeholder]) => (
          <Field
            label={SETTINGS[key]}
            placeholder={placeholder}
            value={setup[key]}
            onChange={(text) => update({ [key]: text })}
          />
        ))}
      </div>
      <div class="row">
        <Check
          label="Scale the problem"
          checked={!setup.unscaled}
          onChange={(on) => update({ unscaled: on ? '' : 'yes' })}
        />
        <Check
          label="Rewrite kinks and long sums"
          checked={allowsRewrites(setup)}
          disabled={forbidsRewrites(setup)}
          onChange={(on) => update({ asWritten: on ? '' : 'yes' })}
        />
        <Check
          label="Run the method as printed"
          checked={!!setup.textbook}
          onChange={(on) => update({ textbook: on ? 'yes' : '' })}
        />
        <Check
          label="Ignore integrality"
          checked={!!setup.relax}
          onChange={(on) => update({ relax: on ? 'yes' : '' })}
        />
      </div>
    </details>
  );
}

/** Edits a choice of the form `NAME` or `NAME:key=value,…`. */
function Picker(props: { title: string; names: string[]; choice: string; onChange: (choice: string) => void }): VNode {
  const { title, names, choice, onChange } = props;
  const [name] = choice.split(':');
  return (
    <>
      <label>
        <span>{title}</span>
        <select aria-label={title} value={name} onChange={(event) => onChange(event.currentTarget.value)}>
          {[...new Set(['', ...names, name])].map((one) => (
            <option key={one} value={one}>
              {one || 'default'}
            </option>
          ))}
        </select>
      </label>
      <input
        aria-label={`Options: ${title}`}
        placeholder={name && 'key=value,…'}
        disabled={!name}
        spellcheck={false}
        value={choice.slice(name.length + 1)}
        onInput={({ currentTarget: { value } }) => onChange(value ? `${name}:${value}` : name)}
      />
    </>
  );
}
