import { current } from '../checkpoint.js';
import type { OwnDifferences, Problem } from '../contracts/problem.js';
import { once } from '../derivatives/complete.js';
import type { Domain } from '../derivatives/differences.js';
import { boxSet } from '../form/box.js';
import { assemble } from '../functions/assemble.js';
import { readFunctions, readFunctionsWith, type Functions } from '../functions/from-functions.js';
import type { Piece } from '../functions/piece.js';
import type { FunctionProblem } from '../functions/types.js';
import type { Registry } from '../registry.js';
import { gradientHessian } from './gradient-hessian.js';
import { DifferenceHessians } from './hessian.js';
import { DifferenceJacobian } from './jacobian.js';
import { sharedPiece, summedPiece, type Shared } from './pieces.js';
import type { Sampler } from './sampler.js';
import { searchStepsTogether } from './steps.js';
import { denseStructure, samplerOf, statedPatterns, type Structure } from './structure.js';
import * as DIFFERENCES from './tuning.js';

const made = /* @__PURE__ */ new WeakMap<Problem, { functions: Functions; members: unknown[] }>();

/** The functions behind a problem that {@link fromFunctions} has made, unless a member of it has been replaced since. */
export function functionsBehind(problem: Problem): Functions | undefined {
  const { functions, members = [] } = made.get(problem) ?? {};
  const now = functions ? Object.values(problem) : [];
  return now.length === members.length && now.every((member, k) => member === members[k]) ? functions : undefined;
}

/** Checks a problem stated as plain functions and puts it in flat form. Each constraint is called once, for its size. */
export function fromFunctions(spec: FunctionProblem): Problem {
  return problemOf(readFunctions(spec));
}

/** The same, for the cones of a registry. */
export function fromFunctionsWith(registry: Registry, spec: FunctionProblem): Problem {
  return problemOf(readFunctionsWith(registry, spec));
}

function problemOf(functions: Functions): Problem {
  functions.pieces.forEach(statedPatterns);
  const sampler = samplerOf(functions);
  const problem = jointProblem(functions, sampler, denseStructure(sampler), false);
  made.set(problem, { functions, members: Object.values(problem) });
  return problem;
}

/**
 * The flat problem whose functions are called together at each point. One that serves a `singleSolve` may remember their
 * values and take one-sided differences, since that solve tells it when not to.
 */
export function jointProblem(
  functions: Functions,
  sampler: Sampler,
  structure: Structure,
  singleSolve: boolean,
): Problem {
  const { pieces, ...frame } = functions;
  const { values: sparsity, gradients } = structure;
  const jacobian = once(() => new DifferenceJacobian(sampler, sparsity, singleSolve ? structure : undefined));
  const hessians = sparsity.separable
    ? once(() => new DifferenceHessians(sampler, sparsity, jacobian().plan))
    : undefined;
  const fewProducts = pieces[0].name === 'residuals' && frame.start.length > DIFFERENCES.wholeHessians.withResiduals;
  const wholeAt: Shared['wholeAt'] = (x, domain) => (fewProducts ? undefined : jacobian().hessiansAt(x, domain));
  const shared: Shared = { sampler, jacobian: singleSolve ? jacobian : renewed(jacobian), hessians, wholeAt };
  const differenced = pieces.filter(({ approximate }) => approximate).length;
  const [{ name, approximate }] = pieces;

  function differencesWithin(domain: Domain): OwnDifferences {
    const { lower, upper } = frame;
    const set = frame.set ?? boxSet({ lower: lower as Float64Array, upper: upper as Float64Array });
    // A variable that only a function with derivatives depends on would be searched for in vain, a call at a time.
    const together = differenced === pieces.length || (differenced > 0 && jacobian().plan.shortRows.length > 0);
    return {
      refine: (x) => differenced > 0 && jacobian().refine(x, domain),
      forget: () => sampler.forget(),
      searchSteps: together
        ? (x, previous) => searchStepsTogether(jacobian(), domain, set, x, name === 'residuals', previous)
        : undefined,
    };
  }

  function piecesWithin(domain: Domain, own: Shared, sparsities: Structure['gradients']): Piece[] {
    const joint = pieces.map((piece, p) => {
      const hessian = sparsities[p] && gradientHessian(piece, sparsities[p], domain);
      return sharedPiece(piece, p, own, domain, hessian && once(hessian));
    });
    // JᵀJ of a long row is dense, and without constraints Gauss–Newton needs fewer calls.
    const sparse = own.hessians && approximate && pieces.length > 1 && !jacobian().plan.longFunctions.includes(0);
    if (name !== 'value') joint[0] = summedPiece(joint[0], own, domain, Boolean(sparse));
    return joint;
  }

  function within(domain: Domain): Problem {
    let joint = piecesWithin(domain, shared, gradients);
    // Sparse Hessians for some functions are not worth a dense one, at a gradient for each variable, for the others.
    if ((hessians ?? gradients.some(Boolean)) && !joint.every(({ hessian }) => hessian))
      joint = piecesWithin(domain, { ...shared, hessians: undefined }, []);
    const problem = { ...frame, ...assemble(joint, frame.start.length) };
    return singleSolve ? { ...problem, differences: differencesWithin(domain) } : forgetful(problem, sampler);
  }
  return { ...within(frame), withSteps: (steps, start) => within({ ...frame, start, steps }) };
}

/** The functions may read data that change between solves. */
function renewed(jacobian: () => DifferenceJacobian): () => DifferenceJacobian {
  let solve = current;
  return () => {
    if (solve !== current) jacobian().forget();
    solve = current;
    return jacobian();
  };
}

/** A problem that calls its functions whenever it is asked for their values. */
function forgetful(problem: Problem, sampler: Sampler): Problem {
  const squares = problem.squares?.();
  const fresh = squares && {
    ...squares,
    evaluate: (x: Float64Array, out: Float64Array) => (sampler.forget(), squares.evaluate(x, out)),
  };
  return { ...problem, squares: () => fresh, evaluate: (x, rows) => (sampler.forget(), problem.evaluate(x, rows)) };
}
