import { axiomsOfSum, THEOREMS, theoremsFor } from '@alm/axioms';
import type { Finding, Lagrangian } from '@alm/core';
import type { Hypotheses } from './types.js';

/** Looks a result up for the axioms that Φ claims. `bounded` tells whether G(Q) projects to a bounded part of K. */
export function hypothesesOf({ terms }: Lagrangian, theorem: string, bounded = (): boolean => false): Hypotheses {
  const held = axiomsOfSum(terms.map(({ phi }) => phi.axioms));
  const route = theoremsFor(held).find(({ name }) => name === theorem);
  const missing = THEOREMS.find(({ name }) => name === theorem)?.axioms.filter((axiom) => !held.includes(axiom)) ?? [];
  const lacked = terms.flatMap(({ phi }) => phi.lacks ?? []);
  // The axioms of a single term are the given one and the weaker forms that it implies.
  const unchecked = missing.filter((axiom) => !axiomsOfSum([[axiom]]).some((form) => lacked.includes(form)));
  const known = { theorem, missing, ...(unchecked.length > 0 && { unchecked }) };
  if (!route || (route.through && !bounded())) return { ...known, applies: false };
  return { ...known, applies: true, through: route.through };
}

/** Whether every Φ claims (A11). */
export const isSmooth = ({ terms }: Lagrangian): boolean => terms.every(({ phi }) => phi.axioms.includes('A11'));

export function lacking({ theorem, missing, unchecked = [] }: Hypotheses): string {
  const named = (axioms: string[]): string => axioms.map((axiom) => `(${axiom})`).join(', ');
  const lacked = missing.filter((axiom) => !unchecked.includes(axiom));
  if (lacked.length > 0) return `${theorem} does not apply, as Φ lacks ${named(lacked)}.`;
  return `${theorem} is not used, as it needs axioms that Φ does not declare and that were not checked: ${named(unchecked)}.`;
}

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
