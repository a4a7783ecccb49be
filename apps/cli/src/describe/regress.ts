import type { RegressSummary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { bootstrapLines, coefficientLines, figure, testLines, wildLines } from './estimate-tables.js';

export function describeRegression(summary: RegressSummary): string {
  const { method, outcome, n, rowsInFile, effects, weights, bootstrap, marginalEffects = {} } = summary;
  const heading = [
    ['Observations', n === rowsInFile ? count(n) : `${count(n)} of ${count(rowsInFile)}`],
    ['Instrumented', Object.keys(summary.firstStages).join(', ')],
    ['Fixed effects', effects.map(({ name, levels }) => `${name} (${count(levels)})`).join(', ')],
    ['Weights', weights ?? ''],
    ['Offset', summary.offset ?? ''],
    ['Standard errors', summary.errors],
  ];
  const slopes = Object.entries(marginalEffects).map(([name, slope]) => [name, figure(slope)]);
  const statistics = Object.values(summary.statistics).map(({ label, value }) => [label, figure(value)]);
  return [
    `${method} of ${outcome}${summary.converged ? '' : ' (NOT CONVERGED)'}\n${aligned(heading.filter(([, value]) => value))}`,
    coefficientLines(
      { ...summary.coefficients, ...summary.combinations },
      summary.degreesOfFreedom === undefined ? 'z' : 't',
    ),
    summary.wildBootstrap && wildLines(summary.wildBootstrap),
    bootstrap && bootstrapLines(summary.coefficients, bootstrap),
    slopes.length > 0 && aligned([['', 'Mean marginal effect'], ...slopes], 1),
    statistics.length > 0 && aligned(statistics, 1),
    Object.keys(summary.tests).length > 0 && testLines(Object.values(summary.tests)),
    summary.notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
