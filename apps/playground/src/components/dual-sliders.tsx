import type { VNode } from 'preact';
import type { Row } from '../use-rows.js';
import { Slider } from './inputs.js';

/** A point of the dual problem. */
export interface Pair {
  readonly lambda: number[];
  readonly c: number;
}

interface Props {
  readonly pair: Pair;
  /** The slider for c holds this, and stays as it is while `pair` moves. */
  readonly penalty: number;
  /** How far each row's slider goes on either side of 0. */
  readonly reaches: readonly number[];
  readonly rows: readonly Row[];
  /** Those that get a slider. */
  readonly shown: readonly number[];
  readonly onChange: (pair: Pair) => void;
}

export function DualSliders({ pair, penalty, reaches, rows, shown, onChange }: Props): VNode {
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
      {shown.map((i) => {
        const { name, lambdaUnit } = rows[i];
        const reach = Number((reaches[i] * lambdaUnit).toPrecision(2));
        return (
          <Slider
            key={i}
            label={`λ ${name}`}
            min={-reach}
            max={reach}
            step={Number((reach / 100).toPrecision(3))}
            value={pair.lambda[i] * lambdaUnit}
            onChange={(value) => onChange({ ...pair, lambda: pair.lambda.with(i, value / lambdaUnit) })}
          />
        );
      })}
    </>
  );
}

/** A list of more rows than this is slow to open, and of no help in finding one. */
const MOST_LISTED = 1000;

interface PickerProps {
  readonly label: string;
  readonly rows: readonly Row[];
  /** The choice is among the rows from this one on. */
  readonly from: number;
  readonly row: number;
  readonly onChange: (row: number) => void;
}

export function RowPicker({ label, rows, from, row, onChange }: PickerProps): VNode {
  const to = rows.length;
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
            <option value={from + k}>{rows[from + k].name}</option>
          ))}
        </select>
      )}
    </label>
  );
}
