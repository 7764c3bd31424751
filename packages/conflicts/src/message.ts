import { axesOf, entryName } from '@alm/core';
import type { Conflict, ConflictMember, Labels, Runaway } from '@alm/core';
import type { Place } from './names.js';
import { wording } from './settings.js';

/** The sentences that name the first members of a conflict and one shortfall. A set Q may have a part in it too. */
export function conflictSentence({ members }: Conflict, labels: Labels | undefined, withinSet: boolean): string {
  function nameOf(member: ConflictMember): string {
    const { kind, name, side, bound = NaN } = member;
    if (kind === 'bound')
      return `${written(member, labels?.variables)} ${side === 'upper' ? '<=' : '>='} ${figure(bound)}`;
    // The constraints of a list are named by their positions.
    return (/^\d+$/.test(name) ? 'constraint ' : '') + written(member, labels?.constraints);
  }
  // Each constraint gets a turn before any has a second, so that a long one does not hide the others.
  const firsts = members.filter(({ kind, name }, k) => kind !== members[k - 1]?.kind || name !== members[k - 1].name);
  const chosen = new Set([...new Set([...firsts, ...members])].slice(0, wording.named));
  const shown = members.filter((member) => chosen.has(member));
  const where = withinSet ? ' within the set' : '';
  const list = listed(shown.map(nameOf), members.length);
  const measured = shown.find(({ shortfall }) => shortfall !== undefined);
  const amount = measured && figure(measured.shortfall as number);
  if (members.length === 1)
    return `Even alone, ${list} cannot be met${where}${amount ? `: it is out by ${amount}` : ''}.`;
  const remedy = measured ? ` Relaxing ${nameOf(measured)} by ${amount} would settle this conflict.` : '';
  return `These conflict${where}: ${list}.${remedy}`;
}

/** The sentence that names the first variables that run away. */
export function runawaySentence(runaway: readonly Runaway[], labels: Labels | undefined): string {
  const names = runaway
    .slice(0, wording.named)
    .map((each) => `${written(each, labels?.variables)} (${each.direction})`);
  return `${runaway.length === 1 ? 'This variable runs' : 'These variables run'} away: ${listed(names, runaway.length)}.`;
}

function written({ name, index }: Place, labels?: Labels['variables']): string {
  return entryName(name, index, axesOf(labels, name));
}

function listed(names: readonly string[], count: number): string {
  const items = count > names.length ? [...names, `${count - names.length} more`] : names;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items[0];
}

function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(wording.digits)));
}
