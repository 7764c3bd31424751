import { axiomsOfSum, THEOREMS, theoremsFor } from '@alm/axioms';
import type { Finding, Lagrangian } from '@alm/core';
import type { Hypotheses } from './types.js';

/** Looks a result up for the axioms that Φ claims. `bounded` tells whether G(Q) projects to a bounded part of K. */
export function hypothesesOf({ terms }: Lagrangian, theorem: string, bounded = (): boolean => false): Hypotheses {
  const held = axiomsOfSum(terms.map(({ phi }) => phi.axioms));
  const route = theoremsFor(held).find(({ name }) => name === theorem);
  const missing = THEOREMS.find(({ name }) => name === theorem)?.axioms.filter((axiom) => !held.includes(axiom)) ?? [];
  if (!route || (route.through && !bounded())) return { theorem, applies: false, missing };
  return { theorem, applies: true, through: route.through, missing };
}

export const lacking = ({ theorem, missing }: Hypotheses): string =>
  `${theorem} does not apply, as Φ lacks ${missing.map((axiom) => `(${axiom})`).join(', ')}.`;

/** A finding that cites a theorem if it applies, and otherwise says what is missing. */
export function citing(hypotheses: Hypotheses, finding: Omit<Finding, 'theorem'>): Finding {
  const { theorem, applies, through } = hypotheses;
  if (!applies) return { ...finding, message: `${finding.message} ${lacking(hypotheses)}` };
  return { ...finding, theorem: through ? `${theorem} with ${through}` : theorem };
}

/** A number in a message. */
export const shown = (value: number, digits = 3): string =>
  value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 10 ** (digits + 1))
    ? Number(value.toPrecision(digits)).toExponential()
    : String(Number(value.toPrecision(digits)));

/** A vector in a message. */
export const listed = (v: readonly number[]): string =>
  `(${v
    .slice(0, 6)
    .map((entry) => shown(Math.abs(entry) < 1e-7 ? 0 : entry, 4))
    .join(', ')}${v.length > 6 ? ', …' : ''})`;

/** A longer list would bury the rest of a message. */
const MOST_NAMES = 8;

export function constraintNames(all: readonly string[]): string {
  const rest = all.length > MOST_NAMES ? ' and others' : '';
  return `the constraint${all.length > 1 ? 's' : ''} ${all.slice(0, MOST_NAMES).join(', ')}${rest}`;
}
