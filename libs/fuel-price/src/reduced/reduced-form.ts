import { monthName } from '@modeshare/calendar';
import { InputError, percent, plural, warning, type Notice } from '@modeshare/diagnostics';
import { WEAK_INSTRUMENT_F } from '@modeshare/econometrics';
import type { FuelSeries, ReducedForm } from '@modeshare/figures';
import type { Scenario } from '../inputs.js';
import { realPricesOf, type FuelData } from '../prices.js';
import { chosenSeries, preferredSeries } from '../series.js';
import type { Settings } from '../settings.js';
import { lagsOfModes } from './distributed-lags.js';
import { seriesOf } from './regressions.js';

const FEW_MONTHS = 36;
/** Errors that persist less than this are not worth a warning. */
const PERSISTENT = 0.6;

/** What the counts and the price alone show: the paper's regressions, and each mode's distributed lags, with any `scenario` by those. */
export function reducedForm(
  data: FuelData,
  settings: Settings,
  scenario?: Scenario,
): ReducedForm & { notices: Notice[] } {
  const notices: Notice[] = [];
  const prices = realPricesOf(data, settings, notices);
  const all = (['ridership', 'traffic'] as const).flatMap((role) =>
    data[role].flatMap((panel) =>
      panel.series.map((one) => ({
        isChosen: one === chosenSeries(panel, preferredSeries(data[role], [])),
        figures: seriesOf(data[role].length > 1 ? panel.name : role, one, panel.monthsEach ?? 1, prices, settings),
      })),
    ),
  );
  const series = all.map(({ figures }) => figures);
  const regressions = series.flatMap((one) => one.regressions);
  if (!regressions.some(({ fit }) => fit))
    throw new InputError(`No elasticity can be estimated. ${regressions[0].problem}`);

  const lacking = prices.months.filter((month) => !prices.instruments.every((instrument) => instrument(month) > 0));
  const weak = regressions.filter(({ fit }) => fit?.firstStageF !== undefined && fit.firstStageF < WEAK_INSTRUMENT_F);
  const longest = Math.max(...[...data.ridership, ...data.traffic].map(({ monthsEach = 1 }) => monthsEach));
  const [periods, period] = [Math.floor(prices.months.length / longest), longest > 1 ? 'period' : 'month'];
  const doubts = [
    series.some(({ leftOut }) => leftOut.noPrice > 0) &&
      warning(
        'months-unpriced',
        `Counts in months without a price were left out. The rest run from ${monthName(prices.months[0])} to ${monthName(prices.base)}.`,
      ),
    lacking.length > 0 &&
      warning(
        'instruments-lacking',
        `An instrument lacks ${plural(lacking.length, 'month')}, the first ${monthName(lacking[0])} and the last ${monthName(lacking[lacking.length - 1])}. IV leaves those out and OLS does not, so give --from and --to before comparing them.`,
      ),
    weak.length > 0 &&
      warning(
        'weak-instruments',
        `The instruments are weak in ${plural(weak.length, 'regression')}, such as ${weak[0].name}.`,
      ),
    periods < FEW_MONTHS &&
      warning(
        'few-months',
        `Only ${plural(periods, period)} have counts and a price. The price varies only by ${period}, so the errors rest on those alone, and may be too small.`,
      ),
  ].filter((notice) => notice !== false);
  const chosen = all.flatMap(({ isChosen, figures }) => (isChosen ? figures : []));
  const lags = lagsOfModes(data, prices, settings, scenario, notices);
  return {
    series,
    ...lags,
    realIn: data.cpi && monthName(prices.base),
    prices: prices.months.map((month) => ({ month: monthName(month), price: prices.fuel(month) })),
    notices: [...notices, ...doubts, ...trendsMatter(chosen), ...errorsPersist(chosen, settings)],
  };
}

function trendsMatter(series: FuelSeries[]): Notice[] {
  return series.flatMap(({ panel, series: name, regressions: [{ fit: plain }, { fit: withTrends }] }) => {
    if (!plain || !withTrends || !(plain.estimate < withTrends.lower || plain.estimate > withTrends.upper)) return [];
    const message =
      `The elasticity of ${panel} (${name}) is ${plain.estimate.toFixed(3)} without trends, and ${withTrends.estimate.toFixed(3)} with them. ` +
      'The counts and the price both drifted, so any estimate without trends takes growth for a response to the price.';
    return [warning('trends-matter', message)];
  });
}

function errorsPersist(series: FuelSeries[], { method }: Settings): Notice[] {
  const most = Math.max(...series.map(({ regressions }) => regressions[1].fit?.persistence ?? 0));
  const remedy =
    method === 'paper'
      ? "The paper's errors do not allow for that, and are too small. Leave out --method for errors that do."
      : 'The errors allow for that, and so are larger than clustering by month would make them.';
  const message = `Shocks to the counts persist, with up to ${percent(most)} of one left in the next period. ${remedy}`;
  return most > PERSISTENT ? [warning('persistent-errors', message)] : [];
}
