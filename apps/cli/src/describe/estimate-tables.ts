import type { BootstrapFigures, CoefficientFigures, TestFigures, WildBootstrapFigures } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';

const STARS = [0.05, 0.01, 0.001];

export function coefficientLines(coefficients: Record<string, CoefficientFigures>, statisticName: 't' | 'z'): string {
  const rows = Object.entries(coefficients).map(([name, { estimate, stdError, statistic, pValue, lower, upper }]) => [
    name,
    figure(estimate),
    figure(stdError),
    Number.isFinite(statistic) && Math.abs(statistic) < 1e6 ? statistic.toFixed(2) : figure(statistic),
    probability(pValue),
    '*'.repeat(STARS.filter((level) => Number.isFinite(pValue) && pValue < level).length).padEnd(STARS.length),
    figure(lower),
    figure(upper),
  ]);
  const headings = ['', 'Estimate', 'Std. error', statisticName, 'p', '', '[95%', 'interval]'];
  const legend = STARS.map((level, k) => `${'*'.repeat(k + 1)} p < ${level}`).join('   ');
  return `${aligned([headings, ...rows], 1)}\n${legend}`;
}

export function bootstrapLines(analytic: Record<string, CoefficientFigures>, bootstrap: BootstrapFigures): string {
  const { draws, failed, resampled, coefficients } = bootstrap;
  const rows = Object.entries(coefficients).map(([name, { stdError, lower, upper }]) => [
    name,
    ...[analytic[name].estimate, analytic[name].stdError, stdError, lower, upper].map((value) => figure(value)),
  ]);
  const headings = ['', 'Estimate', 'Std. error', 'Bootstrap error', '[2.5%', '97.5%]'];
  const title = `Bootstrap: ${count(draws)} draws of ${resampled}, of which ${failed > 0 ? count(failed) : 'none'} failed`;
  return `${title}\n${aligned([headings, ...rows], 1)}`;
}

export function wildLines({ draws, weights, enumerated, coefficients, combinations }: WildBootstrapFigures): string {
  const rows = Object.entries({ ...coefficients, ...combinations }).map(([name, { pValue, lower, upper }]) => [
    name,
    probability(pValue),
    figure(lower),
    figure(upper),
  ]);
  const title = `Wild cluster bootstrap: ${enumerated ? 'all ' : ''}${count(draws)} draws of ${weights} weights`;
  return `${title}\n${aligned([['', 'p', '[95%', 'interval]'], ...rows], 1)}`;
}

export function testLines(tests: TestFigures[]): string {
  const rows = tests.map(({ label, statistic, df1, df2, pValue }) => [
    label,
    figure(statistic, 4),
    [df1, df2].filter(Boolean).join(', '),
    pValue === undefined ? '' : probability(pValue),
  ]);
  return aligned([['', 'Statistic', 'df', 'p'], ...rows], 1);
}

export function figure(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return '-';
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(digits - 2);
  return Number.isInteger(value) || size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits);
}

export function fixed(value: number, decimals = 2): string {
  return Number.isFinite(value) ? value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '') : '-';
}

export function probability(p: number): string {
  if (!Number.isFinite(p)) return '-';
  return p < 0.0001 ? '<0.0001' : p.toFixed(4);
}
