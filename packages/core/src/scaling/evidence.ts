import type { ArrangedForm } from '../transform/rows.js';
import type { Scales } from '../transform/units.js';
import { vectors, zeros } from '../vectors.js';
import type { SlopeTable } from './slopes.js';
import * as SCALING from './tuning.js';

/**
 * What a problem's data say about sizes, as logarithms to base 2. A figure that is not finite says nothing. A change of
 * units moves every figure by just that change, and a shift of a variable or a constant in f moves none but `start`.
 */
export interface Evidence {
  /** By entry of the table. */
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  /** By row: its distance from its bound. */
  readonly residual: Float64Array;
  /** By variable: its size at the start, the length over which its slopes change, and the room in its bounds. */
  readonly start: Float64Array;
  readonly bend: Float64Array;
  readonly room: Float64Array;
  /** By variable: the best single guess, from which the fit begins. */
  readonly guess: Float64Array;
  /** By variable: a poorer guess, for one to which no size spreads from its neighbours. */
  readonly fallback: Float64Array;
}

/** `previous` are the scales of the attempt that led to this point. The constraints may then hold by its doing. */
export function gatherEvidence(form: ArrangedForm, table: SlopeTable, previous?: Scales): Evidence {
  const { size, rows, layout } = form;
  const { x, rowStart, columns, values, vanishes } = table;
  const [slopes, curvatures] = vectors(2, columns.length);
  const [start, bend, room, guess, bendCount, need, needCount, slack, longest, fallback] = vectors(10, size);
  const residual = zeros(rows + 1).fill(NaN);
  slack.fill(Infinity);
  longest.fill(-Infinity);

  for (let k = 0; k < columns.length; k++) {
    slopes[k] = Math.log2(Math.abs(table.slopes[k]));
    curvatures[k] = table.curvatures[k] > 0 ? Math.log2(table.curvatures[k]) : -Infinity;
    const length = slopes[k] - curvatures[k];
    const j = columns[k];
    if (!Number.isFinite(length) || (vanishes[j] && length < Math.log2(Math.abs(x[j])) + SCALING.surprise)) continue;
    longest[j] = Math.max(longest[j], length);
    // A mixed derivative ties two sizes together, and gives neither.
    if (table.mixed[k]) continue;
    bend[j] += length;
    bendCount[j]++;
  }

  for (const { cone, start: first, end } of layout.terms) {
    const low = cone.interval?.[0] ?? 0;
    const high = cone.interval?.[1] ?? 0;
    for (let i = first; i < end; i++) {
      const value = values[i];
      let terms = Math.abs(layout.shift[i]);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) terms += Math.abs(table.slopes[k] * x[columns[k]]);
      if (!(Math.abs(value) > (previous ? SCALING.vanished : SCALING.rounding) * terms)) continue;
      residual[i] = Math.log2(Math.abs(value));
      const violated = value < low || value > high;
      // How far each variable would have to move, alone, to bring the row to its bound.
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        const length = Math.min(residual[i] - slopes[k], (residual[i] - curvatures[k]) / 2);
        if (!Number.isFinite(length)) continue;
        if (!violated) slack[j] = Math.min(slack[j], length);
        else {
          need[j] += length;
          needCount[j]++;
          longest[j] = Math.max(longest[j], length);
        }
      }
    }
  }

  const { box } = form.set;
  for (let j = 0; j < size; j++) {
    const below = x[j] - (box?.lower[j] ?? -Infinity);
    const above = (box?.upper[j] ?? Infinity) - x[j];
    const nearest = Math.min(below, above);
    room[j] = Math.log2(below + above);
    bend[j] /= bendCount[j];
    const magnitude = vanishes[j] ? NaN : Math.log2(Math.abs(x[j]));
    const shown = Math.min(longest[j] > -Infinity ? longest[j] : slack[j], room[j]);
    // After an attempt, slopes and residuals are small by its doing, so an offset is known by how far it has moved.
    const moved = previous && Math.log2(Math.max(previous.variables[j], Math.abs(x[j] - previous.origin[j])));
    const offset =
      below + above > 0 && magnitude > (moved === undefined ? shown + SCALING.offset : moved + SCALING.shift);
    // A variable that sits on a bound was put there, and may be of any size.
    const telling = nearest > (previous ? SCALING.vanished * Math.abs(x[j]) : 0);
    start[j] = telling && !offset ? magnitude : NaN;
    const wanted = (need[j] + (bend[j] * bendCount[j] || 0)) / (needCount[j] + bendCount[j]);
    if (offset && moved !== undefined) guess[j] = moved;
    // What looks like an offset may only be a start that nearly meets its rows, so its neighbours are heard first.
    else if (offset) guess[j] = Math.min(bend[j], room[j]);
    else guess[j] = Number.isFinite(start[j]) ? start[j] : Math.min(wanted, room[j]);
    // Along a chain of n variables, mixed derivatives understate the size by up to n².
    const allowed = Math.min(slack[j], room[j]);
    if (offset) fallback[j] = shown;
    else if (longest[j] === -Infinity) fallback[j] = Number.isFinite(allowed) || previous ? allowed : magnitude;
    else fallback[j] = Number.isFinite(allowed) ? Math.min(allowed, longest[j] + 2 * Math.log2(size)) : longest[j];
  }
  return { slopes, curvatures, residual, start, bend, room, guess, fallback };
}
