import { PART_KINDS, type PartKind } from '@alm/core';
import type { VNode } from 'preact';
import { Check, Field } from './components/inputs.js';
import { allowsRewrites, forbidsRewrites, type Fields, type Setup, type Update } from './setup.js';

const TITLES: Record<PartKind, string> = {
  phi: 'Function Φ',
  inner: 'Inner solver',
  multipliers: 'Multiplier rule',
  penalty: 'Penalty rule',
  schedule: 'Schedule of ε',
};

const NUMBERS: [keyof Fields, label: string, placeholder: string][] = [
  ['lambda', 'First λ', 'automatic'],
  ['c', 'First c', 'automatic'],
  ['tolerance', 'Tolerance', '1e-6'],
  ['maxIterations', 'Most iterations', '500'],
];

export function Settings(props: { setup: Setup; update: Update; parts?: Record<PartKind, string[]> }): VNode {
  const { setup, update, parts } = props;
  return (
    <details open={matchMedia('(min-width: 900px)').matches}>
      <summary>Solver settings</summary>
      <div class="pickers">
        {PART_KINDS.map((part) => (
          <Picker
            title={TITLES[part]}
            names={parts?.[part] ?? []}
            choice={setup[part]}
            onChange={(choice) => update({ [part]: choice })}
          />
        ))}
      </div>
      <div class="numbers">
        {NUMBERS.map(([key, label, placeholder]) => (
          <Field
            label={label}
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
