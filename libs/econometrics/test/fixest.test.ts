import { expect, test } from 'vitest';
import { fitTable, panelTable, rowsWhere } from './panel-data.js';
import { expectNear } from './reference-cases.js';

/**
 * What fixest 0.14.2 gave under R 4.5.3, with fixef.tol = 1e-10 and glm.tol = 3e-13. `p` is the last coefficient’s.
 * A model with a time and no unit was fitted to unit 0.
 */
const CASES = [
  [
    { formula: 'trips ~ x + p', estimator: 'poisson', vcov: 'iid' },
    {
      n: 543,
      estimates: [1.774250335, 0.5487811966, 0.1269337745],
      stdErrors: [0.01899004855, 0.01361501711, 0.01445277797],
      p: 1.596591721e-18,
      logLikelihood: -5793.262603,
      deviance: 10504.36738,
    },
  ],
  [
    { formula: 'trips ~ x + p | unit + t', estimator: 'poisson' },
    {
      n: 512,
      estimates: [0.5328921408, -0.03256350188],
      stdErrors: [0.05906386282, 0.0743932068],
      p: 0.6615882229,
      logLikelihood: -2158.188611,
      deviance: 3234.219397,
    },
  ],
  [
    {
      formula: 'trips ~ x + offset(log(hours)) | unit + t + kind',
      estimator: 'poisson',
      cluster: ['unit'],
      weights: 'w',
    },
    {
      n: 512,
      estimates: [0.5683282771],
      stdErrors: [0.0402908193],
      p: 3.505342993e-45,
      logLikelihood: -1901.129696,
      deviance: 2674.371906,
    },
  ],
  [
    { formula: 'trips ~ x | unit[t] + kind', estimator: 'poisson', offset: 'log(hours)', cluster: ['region', 't'] },
    {
      n: 512,
      estimates: [0.5848349527],
      stdErrors: [0.1275390312],
      p: 0.000004528209692,
      logLikelihood: -2836.603646,
      deviance: 4591.049468,
    },
  ],
  [
    { formula: 'trips ~ x | unit + t', estimator: 'poisson', vcov: 'iid', weights: 'w' },
    {
      n: 512,
      estimates: [0.5423861559],
      stdErrors: [0.01825819467],
      p: 6.338375361e-194,
      logLikelihood: -2206.148095,
      deviance: 3284.408703,
    },
  ],
  [
    { formula: 'trips ~ l(x, 0:1) | unit + t', estimator: 'poisson', panel: ['unit', 't'], vcov: 'driscoll-kraay' },
    {
      n: 458,
      estimates: [0.5765260625, -0.03363537554],
      stdErrors: [0.06195245659, 0.08917832055],
      p: 0.7060473701,
      logLikelihood: -1889.732572,
      deviance: 2818.607202,
    },
  ],
  [
    { formula: 'trips ~ x | unit + t', estimator: 'poisson', panel: ['unit', 't'], vcov: 'newey-west', lags: 4 },
    {
      n: 512,
      estimates: [0.5275671757],
      stdErrors: [0.05449066893],
      p: 3.603531503e-22,
      logLikelihood: -2159.876581,
      deviance: 3237.595338,
    },
  ],
  [
    { formula: 'trips ~ x + p', estimator: 'poisson', panel: ['t'], vcov: 'newey-west' },
    {
      n: 40,
      estimates: [0.9160823315, 0.756419168, -0.2046677556],
      stdErrors: [0.3427049707, 0.2745336637, 0.1374150776],
      p: 0.1363787381,
      logLikelihood: -122.5373417,
      deviance: 184.960952,
    },
  ],
  [
    { formula: 'y ~ l(x, 0:2) + f(p) | unit', panel: ['unit', 't'], cluster: ['unit'] },
    {
      n: 386,
      estimates: [0.4277695856, 0.0001961449941, 0.009452088765, 0.1097302256],
      stdErrors: [0.04378905991, 0.02044446181, 0.04059040112, 0.04439056656],
      p: 0.02688434757,
    },
  ],
  [
    { formula: 'd(y) ~ d(x) + l(log(hours), 2)', panel: ['unit', 't'] },
    {
      n: 431,
      estimates: [0.05491646821, 0.4946696188, -0.04182919315],
      stdErrors: [0.06743931628, 0.02349718241, 0.07039116688],
      p: 0.5526660803,
    },
  ],
  [
    { formula: 'y ~ x + offset(p) | unit' },
    { n: 543, estimates: [0.4255470528], stdErrors: [0.05364003429], p: 1.287220761e-14 },
  ],
  [
    { formula: 'y ~ x + p | unit + t', panel: ['unit', 't'], vcov: 'driscoll-kraay' },
    { n: 543, estimates: [0.5190488156, -0.1884163168], stdErrors: [0.01193691333, 0.01440300595], p: 7.638205806e-16 },
  ],
  [
    { formula: 'y ~ x + p | unit', panel: ['unit', 't'], vcov: 'driscoll-kraay', lags: 6, weights: 'w' },
    { n: 543, estimates: [0.508986495, -0.1209704086], stdErrors: [0.02155045082, 0.03890322776], p: 0.003493663472 },
  ],
  [
    { formula: 'y ~ x + p | unit + t', panel: ['unit', 't'], vcov: 'newey-west' },
    { n: 543, estimates: [0.5190488156, -0.1884163168], stdErrors: [0.01444412888, 0.01515764039], p: 3.84268772e-15 },
  ],
  [
    { formula: 'y ~ x + p | region + kind', panel: ['unit', 't'], vcov: 'newey-west', lags: 5 },
    { n: 543, estimates: [0.5826848164, -0.1887805483], stdErrors: [0.0595401635, 0.03958362537], p: 0.00002587550901 },
  ],
  [
    { formula: 'y ~ x | unit + t | p ~ z', panel: ['unit', 't'], vcov: 'driscoll-kraay' },
    { n: 543, estimates: [-0.3152635995, 0.5256632778], stdErrors: [0.01677836802, 0.01472800896], p: 2.139170393e-31 },
  ],
  [
    { formula: 'y ~ x | unit | p ~ z + l(z)', panel: ['unit', 't'], vcov: 'newey-west' },
    { n: 482, estimates: [-0.2673970909, 0.5006873845], stdErrors: [0.03764087824, 0.04129819942], p: 1.249343948e-14 },
  ],
  [
    { formula: 'y ~ x + z', panel: ['t'], vcov: 'newey-west' },
    {
      n: 40,
      estimates: [0.03667295594, 0.6575845192, -0.39640064],
      stdErrors: [0.2002818784, 0.2231592528, 0.1373421475],
      p: 0.00632473952,
    },
  ],
  [
    { formula: 'y ~ x | p ~ z + hours', panel: ['t'], vcov: 'newey-west', weights: 'w' },
    {
      n: 40,
      estimates: [0.1482898918, -0.4222514911, 0.683685174],
      stdErrors: [0.1856645641, 0.1906793683, 0.2335661884],
      p: 0.00568182963,
    },
  ],
  [
    { formula: 'y ~ x', panel: ['t'], vcov: 'driscoll-kraay' },
    { n: 40, estimates: [-0.09374626449, 0.5651265791], stdErrors: [0.2406490588, 0.2178469625], p: 0.01328955381 },
  ],
  [
    { formula: 'y ~ 1', panel: ['t'], vcov: 'newey-west' },
    { n: 40, estimates: [-0.2240407127], stdErrors: [0.1765767269], p: 0.2120328968 },
  ],
  [
    { formula: 'y ~ i(rel, ref = c(-1, -1000)) | unit + t', cluster: ['unit'] },
    {
      n: 543,
      estimates: [-0.07152083827, 0.04377694153, -0.09015289985],
      stdErrors: [0.2275399664, 0.1633346814, 0.2068936672],
      p: 0.6696652004,
    },
  ],
  [
    { formula: 'y ~ i(kind, x) + i(region, p, ref = 0) | unit' },
    {
      n: 543,
      estimates: [0.4897179735, 0.4644960592, 0.5359683791, -0.09312987544, -0.1280483827, -0.138599121],
      stdErrors: [0.04933083651, 0.04835139838, 0.04857876177, 0.06406699821, 0.05809328866, 0.07763480161],
      p: 0.07479795408,
    },
  ],
];

const table = panelTable();

test.each(CASES)('%j agrees with fixest', (specification, { n, estimates, stdErrors, p, ...statistics }) => {
  const isSeries = specification.panel?.length === 1;
  const fit = fitTable(isSeries ? rowsWhere(table, (row) => table.unit[row] === 0) : table, specification);
  const coefficients = Object.values(fit.coefficients);
  expect([fit.n, coefficients.length]).toEqual([n, estimates.length]);
  coefficients.forEach(({ estimate, stdError }, j) => {
    expectNear(estimate, estimates[j], 1e-6);
    expectNear(stdError, stdErrors[j], 1e-6);
  });
  expect(coefficients.at(-1).pValue).toBeCloseTo(p, 6);
  for (const [name, value] of Object.entries(statistics)) expectNear(fit[name], value, 1e-6, name);
});
