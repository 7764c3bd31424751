import { alm } from './alm.js';
import { clarabel } from './clarabel.js';
import type { Contender } from './contender.js';
import { csdp } from './csdp.js';
import { glpk } from './glpk.js';
import { highs } from './highs.js';
import { ipopt } from './ipopt.js';
import { quadprog } from './quadprog.js';
import { scs } from './scs.js';
import { slsqp } from './slsqp.js';
import { yalps } from './yalps.js';

export const CONTENDERS: readonly Contender[] = [alm, ipopt, slsqp, csdp, clarabel, scs, highs, glpk, yalps, quadprog];
