import type { Suite } from '../suite.js';
import { banded } from './banded.js';
import { correlation } from './correlation.js';
import { fit } from './fit.js';
import { functions } from './functions.js';
import { hs71 } from './hs71.js';
import { kernels } from './kernels.js';
import { kinks } from './kinks.js';
import { maxCut } from './max-cut.js';
import { parallel } from './parallel.js';
import { phases } from './phases.js';
import { phi } from './phi.js';
import { problems } from './problems.js';
import { linear, quadratic } from './programs.js';
import { rules } from './rules.js';
import { scale } from './scale.js';
import { simulations } from './simulations.js';
import { startup } from './startup.js';
import { sums } from './sums.js';
import { tables } from './tables.js';
import { warm } from './warm.js';

export const SUITES: readonly Suite[] = [
  problems,
  phases,
  linear,
  quadratic,
  maxCut,
  hs71,
  functions,
  banded,
  simulations,
  warm,
  scale,
  kinks,
  sums,
  fit,
  tables,
  startup,
  correlation,
  kernels,
  phi,
  rules,
  parallel,
];
