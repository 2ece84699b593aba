import type { Rule } from '../rule.js';
import { constantCatch, constantEffort } from './constant.js';
import { escapement } from './escapement.js';
import { indexSlope, indexTarget, twoOverThree } from './index-based.js';
import { constantF, fortyTen, hockeyStick, ices } from './model-based.js';
import { rfb } from './rfb.js';

export const RULES: readonly Rule[] = [
  constantCatch,
  constantEffort,
  constantF,
  hockeyStick,
  ices,
  fortyTen,
  twoOverThree,
  rfb,
  indexSlope,
  indexTarget,
  escapement,
];
