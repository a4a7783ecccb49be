import { test } from 'vitest';
import * as distributions from '../src/inference/distributions.js';
import { expectNear } from './reference-cases.js';

// From R 4.2.2's pnorm, pt, pf, pchisq and qt.
test.each([
  ['normalTail', [-1], 0.841344746068543],
  ['normalTail', [0.5], 0.308537538725987],
  ['normalTail', [2.99], 0.00139488723549225],
  ['normalTail', [3.01], 0.00130623844876947],
  ['normalTail', [30], 4.90671392714819e-198],
  ['tTail', [2.5, 7], 0.0204961092928764],
  ['tTail', [-1, 1], 0.75],
  ['tTail', [40, 30], 6.86302259720318e-28],
  ['tTail', [1.96, 5e6], 0.0249979228770948],
  ['fTail', [0.3, 5, 12], 0.903576418747435],
  ['fTail', [4, 2, 900], 0.0186422107434277],
  ['fTail', [1.01, 3000, 4000], 0.384764949064707],
  ['chiSquareTail', [0.5, 1], 0.479500122186953],
  ['chiSquareTail', [30, 4], 4.89443712802921e-6],
  ['chiSquareTail', [1000, 1000], 0.49405285382924],
  ['chiSquareTail', [700, 3], 2.09913085342041e-151],
  ['tCritical', [0.025, 1], 12.7062047361747],
  ['tCritical', [0.025, 9], 2.2621571627982],
  ['tCritical', [0.025, Infinity], 1.95996398454005],
])('%s of %j', (name, args, expected) => {
  expectNear(distributions[name](...args), expected, 1e-8);
});
