import { monthName } from '@modeshare/calendar';
import { assertInput, InputError, noEffects, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { fitLinear } from '@modeshare/econometrics';
import type { FuelMarkets } from '@modeshare/figures';
import { mean } from '@modeshare/numerics';
import type { FuelRoute, MonthlySeries, Stayers } from '../inputs.js';
import { realPricesOf, type FuelData, type RealPrices } from '../prices.js';
import { preferredSeries, runsOf } from '../series.js';
import type { Settings } from '../settings.js';
import { fitPriceProcess, type PriceProcess } from './price-process.js';
import { sharesOf, tripsByRoute, type RouteUnits } from './shares.js';

/** After the burn-in. Calendar-month effects take up one year of them. */
const LEAST_MONTHS = 36;
const ODD_RATIO = 20;

export interface RouteData extends FuelData {
  routes: FuelRoute[];
  routeUnits?: RouteUnits;
  fares?: MonthlySeries;
  stayers?: Stayers[];
}

/** Consecutive months of every route. Money is real. */
export interface Markets {
  firstMonth: number;
  prices: number[];
  /** The part of each price that the instruments explain; the price itself if there are none. */
  exogenousPrices: number[];
  process: PriceProcess;
  /** `shares` is by month: car, then transit. */
  routes: (FuelRoute & { fares: number[]; shares: number[][] })[];
  stayers: Stayers[];
}

export function marketsOf(
  data: RouteData,
  settings: Settings,
): { markets: Markets; figures: FuelMarkets; notices: Notice[] } {
  const notices: Notice[] = [];
  const real = realPricesOf(data, settings, []);
  const preferred = preferredSeries([...data.traffic, ...data.ridership], notices);
  const byMode = [
    tripsByRoute(data.traffic, data, preferred, 'cars', notices),
    tripsByRoute(data.ridership, data, preferred, 'transit', notices),
  ];
  const fareIn = faresOf(data, real);
  const whole = real.months.filter(
    (month) =>
      byMode.flat().every((trips) => trips.has(month)) && data.routes.every((route) => fareIn(route, month) >= 0),
  );
  const months = runsOf(whole).reduce((longest, run) => (run.length >= longest.length ? run : longest), []);
  if (months.length < settings.burnInMonths + LEAST_MONTHS) {
    throw new InputError(
      `The dynamic model needs ${settings.burnInMonths + LEAST_MONTHS} months in a row with a price, a fare, and both counts on every route. The longest run is ${months.length}${months.length > 0 ? `, from ${monthName(months[0])}` : ''}.\nLeave out the routes with gaps, or leave out --routes for the reduced form alone.`,
    );
  }
  const span = { from: monthName(months[0]), to: monthName(months[months.length - 1]) };
  if (months.length < whole.length)
    notices.push(
      warning(
        'months-unused',
        `Some route lacks a month, so the dynamic model has only the longest run without a gap: ${span.from} to ${span.to}.`,
      ),
    );

  const shares = sharesOf(data.routes, months, byMode);
  const prices = months.map(real.fuel);
  const markets: Markets = {
    firstMonth: months[0],
    prices,
    exogenousPrices: exogenousPrices(months, real, notices),
    process: fitPriceProcess(prices, months[0], settings.expectations),
    routes: data.routes.map((route, r) => ({
      ...route,
      fares: months.map((month) => fareIn(route, month)),
      shares: shares[r],
    })),
    stayers: stayersOf(data, months, settings, notices),
  };
  const figures = {
    routes: markets.routes.map(({ id, marketSize, fuel, fares, shares: own }) => ({
      id,
      marketSize,
      carShare: mean(own.map(([car]) => car)),
      transitShare: mean(own.map(([, transit]) => transit)),
      carCost: fuel * mean(prices),
      fare: mean(fares),
    })),
    ...span,
    burnInMonths: settings.burnInMonths,
    expectations: settings.expectations,
    priceProcess: { persistence: markets.process.persistence, shock: markets.process.shock },
    stayMonths: markets.stayers.at(0)?.months ?? 0,
  };
  const odd = figures.routes.find(
    ({ carCost, fare }) => fare > 0 && Math.max(carCost / fare, fare / carCost) > ODD_RATIO,
  );
  if (odd)
    notices.push(
      warning(
        'costs-unlike',
        `On "${odd.id}" a trip's fuel costs ${odd.carCost.toFixed(2)} and the fare is ${odd.fare.toFixed(2)}. Check that neither is in cents, and that fuel is in the price's unit.`,
      ),
    );
  const unused = noEffects(
    [markets.stayers.length === 0, ['stayMonths'], 'there are no shares who did not switch (--stayers)'],
    // Seasonal expectations still change the price process that is reported.
    [
      settings.discount === 0 && settings.expectations !== 'seasonal',
      ['expectations'],
      'with a discount factor of 0, nobody looks ahead',
    ],
  );
  return { markets, figures, notices: [...notices, ...unused] };
}

/** A series of fares holds each until the next. */
function faresOf({ fares, routes }: RouteData, { deflator }: RealPrices): (route: FuelRoute, month: number) => number {
  if (fares) return (_, month) => fares.values[fares.months.findLastIndex((from) => from <= month)] * deflator(month);
  const lacking = routes.filter(({ fare }) => Number.isNaN(fare));
  assertInput(
    lacking.length === 0,
    `There is no fare for ${someOf(lacking.map(({ id }) => id))}.\nGive the routes a column "fare", or give --fares.`,
  );
  return ({ fare }) => fare;
}

function exogenousPrices(months: number[], { fuel, instruments }: RealPrices, notices: Notice[]): number[] {
  const whole = instruments.filter((instrument) => months.every((month) => instrument(month) > 0));
  if (whole.length < instruments.length)
    notices.push(
      warning(
        'instruments-short',
        `${plural(instruments.length - whole.length, 'instrument')} lack some of the dynamic model's months, and are not used in it.`,
      ),
    );
  if (whole.length === 0) return months.map(fuel);
  const logs = (series: (month: number) => number): Float64Array =>
    Float64Array.from(months, (month) => Math.log(series(month)));
  const { residuals = [] } = fitLinear(
    { outcome: logs(fuel), regressors: Object.fromEntries(whole.map((one, k) => [k, logs(one)])) },
    { residuals: true },
  );
  return months.map((month, t) => fuel(month) * Math.exp(-residuals[t]));
}

/** Those of one horizon, since a survey's horizons are answers by the same people. */
function stayersOf(
  { stayers = [], routes }: RouteData,
  months: number[],
  { stayMonths, burnInMonths }: Settings,
  notices: Notice[],
): Stayers[] {
  if (stayers.length === 0) {
    notices.push(
      warning(
        'no-stayers',
        'Without the shares who did not switch (--stayers), only the slow response of the counts tells of switching costs. They are weakly identified, and so is the long run.',
      ),
    );
    return [];
  }
  const horizons = [...new Set(stayers.map((one) => one.months))].sort((a, b) => a - b);
  const horizon = stayMonths || horizons[0];
  assertInput(
    horizons.includes(horizon),
    `The shares who did not switch are for ${someOf(horizons.map(String))} months, and not ${horizon}. Change --stay-months.`,
  );
  const own = stayers.filter((one) => one.months === horizon);
  const first = months[Math.max(burnInMonths, horizon)];
  const usable = own.filter(
    ({ route, month }) =>
      (!route || routes.some(({ id }) => id === route)) &&
      (Number.isNaN(month) || (month >= first && month <= months[months.length - 1])),
  );
  const why = `of unknown routes, or of months outside ${monthName(first)} to ${monthName(months[months.length - 1])}`;
  assertInput(usable.length > 0, `All the shares who did not switch are ${why}.`);
  if (usable.length < own.length)
    notices.push(
      warning(
        'stayers-unused',
        `${plural(own.length - usable.length, 'share')} who did not switch are ${why}, and were left out.`,
      ),
    );
  return usable;
}
