import { monthName } from '@modeshare/calendar';
import { attempt, InputError } from '@modeshare/diagnostics';
import { fitLinear, PersistentErrors, type Coefficient, type Factor } from '@modeshare/econometrics';
import type { FuelRegression, FuelSeries } from '@modeshare/figures';
import { groupByKey, mean, sum } from '@modeshare/numerics';
import { meanOver, type RealPrices } from '../prices.js';
import type { CountSeries } from '../series.js';
import type { Settings } from '../settings.js';
import { calendarTerms } from '../calendar-terms.js';

const PRICE = 'the price of fuel';

/** Equation B.1 of Donna (2021), in each of its specifications, for one day type or class of a panel. */
export function seriesOf(
  panel: string,
  { name: series, unit, month, value }: CountSeries,
  monthsEach: number,
  monthly: RealPrices,
  { from, to, method }: Settings,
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
    const fit = attempt(() => fitLinear({ outcome, effects, errors, ...terms }, { residuals: true }));
    if (fit instanceof InputError) return { ...described, problem: fit.message };
    const { n, r2, coefficients, residuals = outcome } = fit;
    const firstStage = fit.instruments?.firstStages[PRICE];
    // What neither the effects nor these residuals explain of the price is the part that the estimate rests on.
    const regressors = { residuals: firstStage?.residuals ?? residuals };
    const within = attempt(() => fitLinear({ outcome: price[PRICE], regressors, effects }, { residuals: true }));
    const instrument = within instanceof InputError ? undefined : within.residuals;
    const clustered = coefficients[PRICE];
    const allowing =
      instrument &&
      allowingForPersistence(
        clustered,
        { residuals, instrument, price: price[PRICE], month: (row) => month[rows[row]] },
        { monthsEach, hasTrends, hasYears },
      );
    return {
      ...described,
      fit: {
        ...(allowing && method !== 'paper' ? allowing.coefficient : clustered),
        ...{ n, r2, firstStageF: firstStage?.wald, clusteredError: clustered.stdError },
        persistence: allowing?.persistence,
      },
    };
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

/** By row. The `instrument` is the part of the log price that the estimate rests on. A row that was dropped has no residual. */
interface Sample extends Record<'residuals' | 'price' | 'instrument', Float64Array> {
  month(row: number): number;
}

/**
 * The price is the same for all units, so the estimate's error is a weighted sum of the months' mean errors. Those are one time series.
 * The clustered interval stands where it is the wider, as where a few months are wild.
 */
function allowingForPersistence(
  clustered: Coefficient,
  { residuals, price, instrument, month }: Sample,
  terms: Parameters<typeof calendarTerms>[1] & { monthsEach: number },
): { coefficient: Coefficient; persistence: number } | undefined {
  const kept = [...residuals.keys()].filter((row) => !Number.isNaN(residuals[row]));
  const byMonth = [...groupByKey(kept, month)].sort(([a], [b]) => a - b);
  const months = byMonth.map(([own]) => own);
  const monthly = (values: Float64Array, combine: (own: number[]) => number): Float64Array =>
    Float64Array.from(byMonth, ([, rows]) => combine(rows.map((row) => values[row])));
  const errors = PersistentErrors.of({
    outcome: monthly(residuals, mean),
    regressors: { ...calendarTerms(months, terms), price: monthly(price, mean) },
    periods: months.map((own) => Math.round((own - months[0]) / terms.monthsEach)),
  });
  if (!errors) return undefined;
  const spread = sum(kept.map((row) => instrument[row] ** 2));
  const own = errors.coefficientOf(
    clustered.estimate,
    monthly(instrument, (some) => sum(some) / spread),
  );
  return { coefficient: own.upper > clustered.upper ? own : clustered, persistence: errors.persistence };
}
