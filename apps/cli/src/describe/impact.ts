import type { ImpactSummary, IntervalFigures } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { figure, probability } from './estimate-tables.js';

/** The rest are in cohorts.csv. */
const COHORTS_SHOWN = 12;

export function describeImpact(summary: ImpactSummary): string {
  const { outcome, scale, effect, proportional, absolute, models, units, periods, byCohort, earlierTrends } = summary;
  const plain = (value: number): string => figure(value, 4);
  const write = scale === 'count' ? percent : plain;
  const between = ({ lower, upper }: { lower: number; upper: number }, as = write): string =>
    Number.isNaN(lower) ? 'withheld' : `${as(lower)} to ${as(upper)}`;
  const withInterval = (own: IntervalFigures, as: typeof write): string => `${as(own.estimate)} (${between(own, as)})`;
  const cells = (own: IntervalFigures): string[] => [own.estimate, own.stdError, own.lower, own.upper].map(write);
  const headings = ['Effect', 'Std. error', '[95%', 'interval]'];
  const heading = [
    ['Range over models', effect.range ? between(effect.range) : ''],
    ['95% interval', between(effect)],
    ['As a proportion', proportional && scale === 'log' ? withInterval(proportional, percent) : ''],
    ['Added to each row', absolute ? withInterval(absolute, plain) : ''],
    [
      'Earlier trends',
      earlierTrends
        ? `${earlierTrends.areParallel ? 'no gap found' : 'not parallel'} (p ${probability(earlierTrends.pValue).replace(/^(?=\d)/, '= ')})`
        : 'not tested',
    ],
    ['Units', `${count(units.opened)} opened, ${count(units.unopened)} not`],
    ['Periods', `${periods.first} to ${periods.last}, each ${periods.length}`],
    ['Rows used', `${count(summary.rowsUsed)} of ${count(summary.rowsInFile)}`],
    ['Model', summary.model],
    ['Standard errors', summary.errors],
  ];
  const cohorts = byCohort.map((own) => [`${own.opened} (${plural(own.units, 'unit')})`, ...cells(own)]);
  return [
    summary.generated && 'This is a generated city, not a real one.',
    `Mean effect on ${scale === 'log' ? `log(${outcome})` : outcome} since opening: ${write(effect.estimate)}\n${aligned(heading.filter(([, value]) => value))}`,
    models.length > 1 && aligned([['With', ...headings], ...models.map((own) => [own.name, ...cells(own)])], 1),
    cohorts.length > 1 && cohorts.length <= COHORTS_SHOWN && aligned([['Opened', ...headings], ...cohorts], 1),
    summary.notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
