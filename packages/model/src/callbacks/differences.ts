import type { Problem } from '@alm/core';
import { gather, type PartView } from './part.js';

/** Passes on to the parts what a solve tells finite differences that save calls, if theirs are such. */
export function stackDifferences(views: readonly PartView[]): Problem['differences'] {
  const own = views.flatMap(({ part }) => part.problem.differences ?? []);
  if (own.length === 0) return undefined;

  /** A variable that several parts use gets the shortest of their steps, and one that only formulas have gets 0. */
  const searchSteps: (typeof own)[number]['searchSteps'] = (x, previous) => {
    const steps = new Float64Array(x.length);
    views.forEach(({ part: { columns } }, p) => {
      const before = previous && {
        origin: gather(previous.origin, columns),
        variables: gather(previous.variables, columns),
      };
      own[p].searchSteps?.(gather(x, columns), before).forEach((step, k) => {
        steps[columns[k]] = Math.min(steps[columns[k]] || Infinity, step);
      });
    });
    return steps;
  };
  return {
    refine: (x) => views.map((view, p) => own[p].refine(view.point(x))).includes(true),
    forget: () => own.forEach((each) => each.forget()),
    searchSteps: own.every((each) => each.searchSteps) ? searchSteps : undefined,
  };
}
