import { monthName } from '@modeshare/calendar';
import { InputError, noEffects, note, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { mean } from '@modeshare/numerics';
import type { CountPanel, MonthlySeries } from './inputs.js';
import type { Settings } from './settings.js';

/** A local price index may come out only every other month. */
const LONGEST_GAP = 2;

export interface FuelData {
  ridership: CountPanel[];
  traffic: CountPanel[];
  prices: MonthlySeries;
  cpi?: MonthlySeries;
  instruments: MonthlySeries[];
}

/** By month. NaN where it is not known. */
export type ByMonth = (month: number) => number;

export interface RealPrices {
  fuel: ByMonth;
  instruments: ByMonth[];
  /** Turns a month's money into that of `base`. */
  deflator: ByMonth;
  /** The last month of the period that has counts and a price. */
  base: number;
  /** Those that have both, in order. */
  months: number[];
}

function monthsOf({ series, monthsEach = 1 }: CountPanel): number[] {
  const firsts = [...new Set(series.flatMap(({ month }) => [...new Set(month)]))];
  return firsts.flatMap((first) => Array.from({ length: monthsEach }, (_, later) => first + later));
}

/** The mean over so many months from each, for counts of quarters or years. */
export function meanOver(length: number, price: ByMonth): ByMonth {
  return length === 1 ? price : (first) => mean(Array.from({ length }, (_, later) => price(first + later)));
}

export function realPricesOf(
  { ridership, traffic, prices, cpi, instruments }: FuelData,
  { from, to }: Settings,
  notices: Notice[],
): RealPrices {
  const counted = [...new Set([...ridership, ...traffic].flatMap(monthsOf))].sort((a, b) => a - b);
  const wanted = counted.filter((month) => month >= from && month <= to);
  const filled = (series: MonthlySeries): ByMonth => {
    const values = new Map(series.months.map((month, k) => [month, series.values[k]]));
    series.months.forEach((month, k) => {
      const span = series.months[k + 1] - month;
      for (let step = 1; step < span && span <= LONGEST_GAP + 1; step++)
        values.set(month + step, series.values[k] * (series.values[k + 1] / series.values[k]) ** (step / span));
    });
    const guessed = wanted.filter((month) => values.has(month) && !series.months.includes(month));
    if (guessed.length > 0)
      notices.push(
        note(
          'interpolated',
          `${series.name} has no value for ${someOf(guessed.map(monthName))}, which were interpolated.`,
        ),
      );
    return (month) => values.get(month) ?? NaN;
  };
  const [nominal, index] = [filled(prices), cpi ? filled(cpi) : (): number => 1];
  const months = wanted.filter((month) => nominal(month) / index(month) > 0);
  if (months.length === 0) {
    const span = (some: number[]): string => `${monthName(some[0])} to ${monthName(some[some.length - 1])}`;
    const spans = [
      `the counts run from ${span(counted)}`,
      ...[prices, ...(cpi ? [cpi] : [])].map((one) => `${one.name} from ${span(one.months)}`),
    ];
    throw new InputError(
      `No month of the period has both counts and a price: ${spans.join(', ')}.\nCheck --from, --to and the files' dates.`,
    );
  }
  if (!cpi)
    notices.push(
      warning(
        'nominal-prices',
        'Prices were taken as they are. Unless they are in real terms already, give a price index with --cpi.',
      ),
    );
  notices.push(
    ...noEffects(
      [from > -Infinity && from < counted[0], ['from'], `the counts begin later, in ${monthName(counted[0])}`],
      [
        to < Infinity && to > counted[counted.length - 1],
        ['to'],
        `the counts end earlier, in ${monthName(counted[counted.length - 1])}`,
      ],
    ),
  );
  const base = months[months.length - 1];
  const deflator: ByMonth = (month) => index(base) / index(month);
  const real =
    (series: ByMonth): ByMonth =>
    (month) =>
      series(month) * deflator(month);
  return { fuel: real(nominal), instruments: instruments.map((one) => real(filled(one))), deflator, base, months };
}
