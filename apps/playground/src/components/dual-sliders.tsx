import type { VNode } from 'preact';
import { Slider } from './inputs.js';

/** A point of the dual problem. */
export interface Pair {
  readonly lambda: number[];
  readonly c: number;
}

/** Only the first rows of a long problem have names. */
export const rowName = (names: readonly string[], row: number): string => names[row] ?? `row ${row + 1}`;

interface Props {
  readonly pair: Pair;
  /** The slider for c holds this, and stays as it is while `pair` moves. */
  readonly penalty: number;
  /** How far each row's slider goes on either side of 0. */
  readonly reaches: readonly number[];
  readonly names: readonly string[];
  /** The rows that get a slider. */
  readonly rows: readonly number[];
  readonly onChange: (pair: Pair) => void;
}

export function DualSliders({ pair, penalty, reaches, names, rows, onChange }: Props): VNode {
  const decade = 10 ** Math.round(Math.log10(penalty));
  return (
    <>
      <Slider
        label="c"
        log
        min={Math.min(0.001, decade / 10)}
        max={Math.max(1e5, decade * 10)}
        step={0.05}
        value={pair.c}
        onChange={(c) => onChange({ ...pair, c })}
      />
      {rows.map((i) => (
        <Slider
          key={i}
          label={`λ ${rowName(names, i)}`}
          min={-reaches[i]}
          max={reaches[i]}
          step={Number((reaches[i] / 100).toPrecision(3))}
          value={pair.lambda[i]}
          onChange={(value) => onChange({ ...pair, lambda: pair.lambda.with(i, value) })}
        />
      ))}
    </>
  );
}

/** A list of more rows than this is slow to open, and of no help in finding one. */
const MOST_LISTED = 1000;

interface PickerProps {
  readonly label: string;
  readonly names: readonly string[];
  /** The choice is among the rows from `from` up to `to`, which is left out. */
  readonly from: number;
  readonly to: number;
  readonly row: number;
  readonly onChange: (row: number) => void;
}

export function RowPicker({ label, names, from, to, row, onChange }: PickerProps): VNode {
  const choose = (chosen: number): unknown =>
    Number.isInteger(chosen) && from <= chosen && chosen < to && onChange(chosen);
  return (
    <label class="row-picker">
      <span>{label}</span>
      {to - from > MOST_LISTED ? (
        <input
          type="number"
          min={from + 1}
          max={to}
          defaultValue={row + 1}
          onInput={(event) => choose(event.currentTarget.valueAsNumber - 1)}
        />
      ) : (
        <select value={row} onChange={(event) => choose(+event.currentTarget.value)}>
          {Array.from({ length: to - from }, (_, k) => (
            <option value={from + k}>{rowName(names, from + k)}</option>
          ))}
        </select>
      )}
    </label>
  );
}
