// Fits the benchmark's model to the columns in a folder. It is a process of its own, so that its peak memory is too.
import { existsSync, readFileSync } from 'node:fs';
import { fitRegression, parseRegression } from '@modeshare/econometrics';
import type { Timed } from './fixest.js';
import { CLUSTER, FACTORS, FORMULAS, NUMBERS, readColumns } from './regression-data.js';

const estimator = process.argv[3] === 'poisson' ? 'poisson' : 'linear';
const { numbers, factors } = readColumns(process.argv[2]);
const frame = {
  rows: numbers[0].length,
  numbers: NUMBERS.map((name, j) => ({ name, values: numbers[j] })),
  factors: FACTORS.map((name, j) => ({ name, ids: factors[j], labels: [] })),
};

const [start, usedBefore] = [performance.now(), process.cpuUsage()];
const { names, coefficients } = fitRegression(
  frame,
  parseRegression({ formula: FORMULAS[estimator], estimator, cluster: [CLUSTER] }),
);
const { user, system } = process.cpuUsage(usedBefore);
const timed: Timed = {
  seconds: (performance.now() - start) / 1000,
  cpuSeconds: (user + system) / 1e6,
  peakGb: peakKb() / 1e6,
  estimates: names.map((name) => coefficients[name].estimate),
  stdErrors: names.map((name) => coefficients[name].stdError),
};
console.log(JSON.stringify(timed));

/** On Linux, maxRSS starts from the size of the parent process. */
function peakKb(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
