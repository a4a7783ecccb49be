import { monthName } from '@modeshare/calendar';
import { attempt, InputError, plural, warning, type Notice } from '@modeshare/diagnostics';
import { fitLinear, WEAK_INSTRUMENT_F, type Factor } from '@modeshare/econometrics';
import type { FuelRegression, FuelSeries, ReducedForm } from '@modeshare/figures';
import type { CountPanel } from './inputs.js';
import { meanOver, realPricesOf, type FuelData, type RealPrices } from './prices.js';
import type { Settings } from './settings.js';

const PRICE = 'the price of fuel';
const FEW_MONTHS = 36;

/** Equation B.1 of Donna (2021), in each of its eight specifications, for each day type or class of each panel. */
export function reducedForm(data: FuelData, settings: Settings): ReducedForm & { notices: Notice[] } {
  const notices: Notice[] = [];
  const prices = realPricesOf(data, settings, notices);
  const series = (['ridership', 'traffic'] as const).flatMap((role) =>
    data[role].flatMap((panel) =>
      panel.series.map((one) =>
        seriesOf(data[role].length > 1 ? panel.name : role, one, panel.monthsEach ?? 1, prices, settings),
      ),
    ),
  );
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
  return {
    series,
    realIn: data.cpi && monthName(prices.base),
    prices: prices.months.map((month) => ({ month: monthName(month), price: prices.fuel(month) })),
    notices: [...notices, ...doubts],
  };
}

function seriesOf(
  panel: string,
  { name: series, unit, month, value }: CountPanel['series'][number],
  monthsEach: number,
  monthly: RealPrices,
  { from, to }: Settings,
): FuelSeries {
  const prices = {
    fuel: meanOver(monthsEach, monthly.fuel),
    instruments: monthly.instruments.map((own) => meanOver(monthsEach, own)),
  };
  const inPeriod = [...month.keys()].filter((row) => month[row] >= from && month[row] + monthsEach - 1 <= to);
  const priced = inPeriod.filter((row) => prices.fuel(month[row]) > 0);
  const rows = priced.filter((row) => value[row] > 0);
  const months = [...new Set(rows.map((row) => month[row]))].sort((a, b) => a - b);
  const column = (valueOf: (row: number) => number): Float64Array => Float64Array.from(rows, valueOf);
  const factor = (name: string, idOf: (row: number) => number): Factor => ({ name, ids: Int32Array.from(rows, idOf) });
  const [outcome, price] = [
    column((row) => Math.log(value[row])),
    { [PRICE]: column((row) => Math.log(prices.fuel(month[row]))) },
  ];
  const instruments = Object.fromEntries(
    prices.instruments.map((own, k) => [`instrument ${k + 1}`, column((row) => Math.log(own(month[row])))]),
  );
  const [units, trend] = [factor('unit', (row) => unit[row]), column((row) => month[row] - months[0])];
  const [seasons, years] = [
    factor('calendar month', (row) => month[row] % 12),
    factor('year', (row) => Math.floor((month[row] - (months[0] - (months[0] % 12))) / 12)),
  ];
  const errors = [factor('month', (row) => month[row] - months[0])];

  const regressions = Array.from({ length: prices.instruments.length > 0 ? 8 : 4 }, (_, k): FuelRegression => {
    const [hasTrends, hasYears, isInstrumented] = [k % 2 === 1, k % 4 >= 2, k >= 4];
    const name = [panel, series, isInstrumented ? 'iv' : 'ols', hasTrends && 'trends', hasYears && 'years']
      .filter(Boolean)
      .join('.');
    const described = { name, specification: k + 1, isInstrumented, hasTrends, hasYears };
    if (rows.length === 0) return { ...described, problem: 'No month of the period has a price and a count above 0.' };
    const effects = [{ ...units, ...(hasTrends && { trends: { trend } }) }, seasons, ...(hasYears ? [years] : [])];
    const terms = isInstrumented ? { endogenous: price, instruments } : { regressors: price };
    const fit = attempt(() => fitLinear({ outcome, effects, errors, ...terms }));
    if (fit instanceof InputError) return { ...described, problem: fit.message };
    const firstStageF = fit.instruments?.firstStages[PRICE].wald;
    return { ...described, fit: { ...fit.coefficients[PRICE], n: fit.n, r2: fit.r2, firstStageF } };
  });
  return {
    panel,
    series,
    units: new Set(units.ids).size,
    from: rows.length > 0 ? monthName(months[0]) : '',
    to: rows.length > 0 ? monthName(months[months.length - 1] + monthsEach - 1) : '',
    leftOut: {
      outsidePeriod: month.length - inPeriod.length,
      noPrice: inPeriod.length - priced.length,
      zero: priced.length - rows.length,
    },
    used: rows.length,
    regressions,
  };
}
