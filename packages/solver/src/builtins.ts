import { createRegistry, type InnerSolver, type Plugin, type Registry } from '@alm/core';
import cones from '@alm/cones';
import phiHpr from '@alm/phi-hpr';
import phiBarrier from '@alm/phi-barrier';
import phiCubic from '@alm/phi-cubic';
import phiEssentiallyQuadratic from '@alm/phi-essentially-quadratic';
import phiExponential from '@alm/phi-exponential';
import phiHeWuMeng from '@alm/phi-he-wu-meng';
import phiHyperbolic from '@alm/phi-hyperbolic';
import phiMangasarian from '@alm/phi-mangasarian';
import phiPenalty from '@alm/phi-penalty';
import phiPower from '@alm/phi-power';
import phiRockafellarWets from '@alm/phi-rockafellar-wets';
import innerConic from '@alm/inner-conic';
import { branchAndBound, multistart, type BranchAndBoundOptions, type MultistartOptions } from '@alm/inner-global';
import innerLeastSquares from '@alm/inner-least-squares';
import innerNewton from '@alm/inner-newton';
import innerLbfgs, { lbfgs } from '@alm/inner-lbfgs';
import { nonsmooth, type NonsmoothOptions } from '@alm/inner-nonsmooth';
import innerLowRank from '@alm/inner-low-rank';
import innerSemismooth from '@alm/inner-semismooth';
import rewriteChordal from '@alm/rewrite-chordal';
import rewritePresolve from '@alm/rewrite-presolve';
import rewriteKinks from '@alm/rewrite-kinks';
import rewriteSums from '@alm/rewrite-sums';
import updates from '@alm/updates';

/** Plugins do not import one another, so it is here that `nonsmooth` is handed `lbfgs` for its smoothed problems. */
const innerNonsmooth: Plugin = {
  name: '@alm/inner-nonsmooth',
  contract: 1,
  inner: { nonsmooth: (options?: NonsmoothOptions) => nonsmooth({ smooth: lbfgs(), ...options }) },
};

/** What global searches polish their points with: solvers that minimise ℒ itself, to the accuracy asked. */
export const localSolvers = (): InnerSolver[] => [lbfgs(), nonsmooth({ smooth: lbfgs() })];

const innerGlobal: Plugin = {
  name: '@alm/inner-global',
  contract: 1,
  inner: {
    global: (options?: BranchAndBoundOptions) => branchAndBound({ local: localSolvers(), ...options }),
    multistart: (options?: MultistartOptions) => multistart({ local: localSolvers(), ...options }),
  },
};

const PLUGINS = [
  cones,
  phiHpr,
  phiBarrier,
  phiCubic,
  phiEssentiallyQuadratic,
  phiExponential,
  phiHeWuMeng,
  phiHyperbolic,
  phiMangasarian,
  phiPenalty,
  phiPower,
  phiRockafellarWets,
  innerConic,
  innerLowRank,
  innerSemismooth,
  innerLeastSquares,
  innerNewton,
  innerLbfgs,
  innerNonsmooth,
  innerGlobal,
  updates,
  rewriteKinks,
  rewriteSums,
  rewritePresolve,
  rewriteChordal,
];

/** A new registry with every built-in plugin, to which others can be added. */
export function builtins(): Registry {
  return PLUGINS.reduce((registry, plugin) => registry.use(plugin), createRegistry());
}
