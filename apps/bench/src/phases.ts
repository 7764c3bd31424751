// Splits a solve's time from outside, by putting clocks round the problem's methods and round the WebAssembly kernels.
import type { Problem } from '@alm/core';

export const PHASES = ['Set-up', 'Derivatives', 'Ordering', 'Factorisation', 'Substitution'] as const;
export type Phase = (typeof PHASES)[number];

/** The kernels of @alm/linalg's sparse solvers. */
const KERNELS: Readonly<Record<string, Phase>> = {
  analyse: 'Ordering',
  layOut: 'Ordering',
  equilibrate: 'Factorisation',
  factorise: 'Factorisation',
  solve: 'Substitution',
  analyseStatically: 'Ordering',
  findTargets: 'Ordering',
  loadValues: 'Factorisation',
  factoriseStatically: 'Factorisation',
  solveInPlace: 'Substitution',
  refineInPlace: 'Substitution',
};

type Method = (...args: never[]) => unknown;

/** Adds up the seconds of each phase. */
export class PhaseClock {
  private seconds = new Map<Phase, number>();

  /** The seconds since the last call. */
  take(): number[] {
    const { seconds } = this;
    this.seconds = new Map();
    return PHASES.map((phase) => seconds.get(phase) ?? 0);
  }

  /** The same function, with its time counted. It keeps its properties, through which rewrites find the formulas. */
  around<Action extends Method>(phase: Phase, action: Action): Action {
    const clocked = (...args: never[]): unknown => {
      const before = performance.now();
      try {
        return action(...args);
      } finally {
        this.seconds.set(phase, (this.seconds.get(phase) ?? 0) + (performance.now() - before) / 1000);
      }
    };
    return Object.assign(clocked, action);
  }

  /** Methods that make an evaluator count as set-up, and those that evaluate as derivatives. */
  watchProblem(problem: Problem): Problem {
    const setUp = <Made extends object | undefined>(make?: () => Made): (() => Made) | undefined => {
      const clocked = make && this.around('Set-up', make.bind(problem));
      return clocked && (() => this.watchMethods(clocked()));
    };
    const { jacobian, hessian, squares } = problem;
    return {
      ...this.watchMethods(problem),
      jacobian: setUp(jacobian),
      hessian: setUp(hessian),
      squares: setUp(squares),
    };
  }

  /** It must be called before this process first solves anything, since the kernels are instantiated only once. */
  watchKernels(): void {
    const { Instance } = WebAssembly;
    const watch = ({ exports }: WebAssembly.Instance): WebAssembly.Instance => {
      const watched = { ...exports };
      for (const [name, phase] of Object.entries(KERNELS)) watched[name] = this.around(phase, exports[name] as Method);
      return { exports: watched };
    };
    WebAssembly.Instance = new Proxy(Instance, {
      construct: (_, [module, imports]) => watch(new Instance(module, imports)),
    });
  }

  private watchMethods<Owner extends object | undefined>(owner: Owner): Owner {
    if (!owner) return owner;
    const copy: Record<string, unknown> = { ...owner };
    for (const name of ['evaluate', 'differentiate', 'gradient', 'hessianProduct', 'pattern']) {
      if (typeof copy[name] === 'function')
        copy[name] = this.around(name === 'pattern' ? 'Set-up' : 'Derivatives', copy[name] as Method);
    }
    return copy as Owner;
  }
}
