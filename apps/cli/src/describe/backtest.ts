import type { BacktestSummary, LanesOpened } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { coefficientLines, fixed } from './estimate-tables.js';

const whole = (value: number): string => count(Math.round(value) || 0);
const changeOf = ({ change, growth }: BacktestSummary['forecast']): string[] =>
  [whole(change), percent(growth)].map((written) => (change > 0 ? `+${written}` : written));
const lengthOf = ({ lengthKm, modelledKm }: LanesOpened): string =>
  `${fixed(modelledKm, 1)} km modelled, of ${fixed(lengthKm, 1)} km`;

export function describeBacktest(summary: BacktestSummary): string {
  const { by, from, to, compared, observed, forecast, placebo, lanes, errors } = summary;
  const totals = `${whole(observed.before)} cyclists in ${from} and ${whole(observed.after)} in ${to}`;
  const { shareBefore, shareAfter } = observed;
  const shares =
    shareBefore && shareAfter ? `, or ${percent(shareBefore)} and ${percent(shareAfter)} of commuters` : '';
  const changes = [
    [shares ? `Observed, at each zone's commuters of ${from}` : 'Observed', ...changeOf(observed)],
    [`Forecast: lanes of ${from} to ${to - 1} (${lengthOf(lanes.forecast)})`, ...changeOf(forecast)],
    ...(placebo ? [[`Placebo: lanes after ${to} (${lengthOf(lanes.placebo)})`, ...changeOf(placebo)]] : []),
  ];
  const sizes = [
    [`Error at a ${by}`, 'Root mean square', 'Mean absolute'],
    ...Object.entries({ 'Proportional growth': errors.proportional, 'With the forecast': errors.forecast }).map(
      ([name, { rootMeanSquare, meanAbsolute }]) => [name, fixed(rootMeanSquare, 1), fixed(meanAbsolute, 1)],
    ),
  ];
  return [
    `${plural(compared, by)} had ${totals}${shares}.\n${aligned(changes, 1)}`,
    `Regression of the observed change, with spatial errors to ${fixed(summary.cutoffKm, 1)} km\n${coefficientLines(summary.coefficients, 't')}`,
    aligned(sizes, 1),
    summary.verdict,
  ].join('\n\n');
}
