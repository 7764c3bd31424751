import type { VNode } from 'preact';
import { Check, Field } from '../components/inputs.js';
import type { Setup, Update } from '../setup.js';

const FIELDS = [
  ['curve', 'Formula', 'y = a * exp(-k * t) + c'],
  ['start', 'Starts', 'searched for, or a = 2, k = 0.1'],
  ['bounds', 'Bounds and constraints', 'none, or k >= 0, a + c <= 100'],
  ['weights', 'Weights', 'equal, or 1 / y^2'],
] as const;

const CHOICES = [
  ['loss', 'Loss', 'squares', ['huber', 'soft-l1', 'cauchy']],
  ['decimal', 'Decimal mark', 'automatic', ['.', ',']],
] as const;

/** What is fitted to the table, and how. Enter in a field fits. */
export function FitForm({ setup, update, onSubmit }: { setup: Setup; update: Update; onSubmit: () => void }): VNode {
  const submit = ({ key, target }: KeyboardEvent): void => {
    if (key === 'Enter' && target instanceof HTMLInputElement) onSubmit();
  };
  return (
    <div class="fit-form" onKeyDown={submit}>
      {FIELDS.map(([key, label, placeholder]) => (
        <Field
          label={label}
          placeholder={placeholder}
          value={setup[key]}
          onChange={(text) => update({ [key]: text })}
        />
      ))}
      {CHOICES.map(([key, label, usual, others]) => (
        <label class="field">
          <span>{label}</span>
          <select value={setup[key]} onChange={(event) => update({ [key]: event.currentTarget.value })}>
            {[...new Set(['', ...others, setup[key]])].map((one) => (
              <option value={one}>{one || usual}</option>
            ))}
          </select>
        </label>
      ))}
      <Check
        label="Leave out rows with an empty cell"
        checked={!!setup.skipEmpty}
        onChange={(on) => update({ skipEmpty: on ? 'yes' : '' })}
      />
    </div>
  );
}
