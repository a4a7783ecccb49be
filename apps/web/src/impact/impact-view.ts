import type { ImpactFigures, ImpactReport } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { probability } from '../parts/estimates.js';
import { figureList, type Figure } from '../parts/figures.js';
import { fixed, plural, range } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { asNumber, asPercent, effectSections, eventSection, trendsSection } from './evidence.js';

export function impactView({ figures, leftOut }: ImpactReport, warnings: string[]): View {
  const { units, periods, model, errors, rowsUsed, rowsInFile } = figures;
  const opening = element(
    'div.answer.alone',
    element('h1', answerOf(figures)),
    figureList(headlineFigures(figures)),
    element(
      'p.lead',
      `This is the mean over ${plural(units.opened, 'opened unit')} and their periods up to ${periods.last}. Each is compared with ` +
        'what its own past and the unopened units predict. If trips moved from those units to the schemes, it overstates the gain.',
    ),
    warningsPointer(warnings),
  );
  const rows = [
    { reason: 'Used', rows: rowsUsed },
    ...leftOut.map(({ reason, rows }) => ({ reason: `Left out: ${reason}`, rows })),
  ];
  return {
    title: 'Impact',
    opening,
    findings: [eventSection(figures), ...trendsSection(figures), ...effectSections(figures)],
    appendices: [
      section(
        'rows',
        'Method and rows',
        element(
          'p',
          `The model was fitted to the unopened rows from ${periods.first} to ${periods.last}. It has ${model}. Standard errors are ${errors}.`,
        ),
        table(
          rows,
          [
            { heading: 'Rows', cell: ({ reason }) => reason },
            { heading: 'Number', numeric: true, cell: ({ rows }) => fixed(rows) },
          ],
          { total: { reason: 'In the file', rows: rowsInFile } },
        ),
      ),
    ],
  };
}

function answerOf({ outcome, effect, proportional, earlierTrends }: ImpactFigures): string {
  const size = proportional ? asPercent(proportional.estimate) : asNumber(effect.estimate);
  const change = `Where schemes opened, ${outcome} changed by ${size} against the rest`;
  if (!Number.isFinite(effect.stdError)) return `${change}, which may be chance.`;
  if (effect.lower <= 0 && effect.upper >= 0) return `${change}, which cannot be told from chance.`;
  return earlierTrends && !earlierTrends.areParallel ? `${change}, but the two were already parting.` : `${change}.`;
}

function headlineFigures({ outcome, effect, proportional, absolute, earlierTrends }: ImpactFigures): Figure[] {
  const [shown, write] = proportional ? [proportional, asPercent] : [effect, asNumber];
  const intervalOf = (own: typeof shown, as: typeof write): string =>
    Number.isFinite(own.stdError) ? `95% interval ${range(own, as)}` : 'its interval is withheld';
  return [
    shown.range && {
      label: 'Range over models',
      value: range(shown.range, write),
      detail: `Also with ${shown.range.over.join('; ')}`,
    },
    { label: 'Mean effect', value: write(shown.estimate), detail: intervalOf(shown, write) },
    absolute && {
      label: `Added to each row’s ${outcome}`,
      value: asNumber(absolute.estimate),
      detail: intervalOf(absolute, asNumber),
    },
    earlierTrends && {
      label: 'Earlier trends',
      value: earlierTrends.areParallel ? 'No gap found' : 'Not parallel',
      detail: `p-value ${probability(earlierTrends.pValue)}`,
    },
  ].filter((figure) => figure !== undefined);
}
