// The short and the long run from counts and prices alone.
import { monthName } from '@modeshare/calendar';
import { assertInput, noEffects, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { asProportion, withRange, type Interval } from '@modeshare/econometrics';
import type { DistributedLags, HeadlineFigures, LagScenario, ReducedForm } from '@modeshare/figures';
import { mean } from '@modeshare/numerics';
import type { CountPanel, Scenario } from '../inputs.js';
import { meanOver, type FuelData, type RealPrices } from '../prices.js';
import { chosenSeries, preferredSeries, runsOf } from '../series.js';
import type { Settings } from '../settings.js';
import { undisruptedMonths } from './disruptions.js';
import { fitLags, monthsWithLags, type LagData, type LagModel, type PastChange } from './lag-model.js';
import { tripIndexOf } from './trip-index.js';

/** Lags need this many months of counts, and two more for each month of lag. Halves need twice this. */
const LEAST_MONTHS = 24;
const SHORTER_LAGS = [24, 12, 6, 3, 0];
/** Lags that had to be cut to less than this give no long run. */
const LEAST_LONG_RUN = 12;
/** As for any other change in the price. */
const MOST_RISE = 5;
const UNSTABLE = 0.05;
const ROLES = { transit: 'ridership', car: 'traffic' } as const;

const AT_ONCE: PastChange = (lag) => Number(lag === 0);
const FOR_GOOD: PastChange = () => 1;

interface Fitted {
  figures: DistributedLags;
  /** Of the logarithm of trips, in the period that has this month. */
  responseIn(month: number, changeIn: (month: number) => number, scale?: (log: Interval) => Interval): HeadlineFigures;
}

export function lagsOfModes(
  data: FuelData,
  prices: RealPrices,
  settings: Settings,
  scenario: Scenario | undefined,
  notices: Notice[],
): Pick<ReducedForm, 'distributedLags' | 'scenario'> {
  const [transit, car] = Object.values(ROLES).map((role) =>
    data[role].length > 0 ? lagsOf(role, data[role], prices, settings, notices) : undefined,
  );
  notices.push(...noEffects([!transit && !car, ['assume.lagMonths'], 'no distributed lags could be fitted']));
  assertInput(
    !scenario || transit || car,
    `A scenario needs the response to the price, and so ${LEAST_MONTHS} months of counts or more in which the price varies.`,
  );
  return {
    distributedLags: { transit: transit?.figures, car: car?.figures },
    scenario: scenario && scenarioOf(scenario, mean(prices.months.slice(-12).map(prices.fuel)), { transit, car }),
  };
}

function lagsOf(
  role: string,
  all: CountPanel[],
  prices: RealPrices,
  { from, to, lagMonths: wanted }: Settings,
  notices: Notice[],
): Fitted | undefined {
  const monthsEach = Math.min(...all.map((panel) => panel.monthsEach ?? 1));
  const panels = all.filter((panel) => (panel.monthsEach ?? 1) === monthsEach);
  const series = panels.map((panel) => chosenSeries(panel, preferredSeries(all, [])));
  const price = meanOver(monthsEach, prices.fuel);
  const index = tripIndexOf(series, (month) => month >= from && month + monthsEach - 1 <= to && price(month) > 0);
  const logPrice = (month: number): number => Math.log(price(month));
  const data: LagData = { index, monthsEach, logPrice, months: undisruptedMonths(index, logPrice) };
  const inPeriods = (lags: number): number => lags - (lags % monthsEach);
  const fitUpTo = (lags: number): LagModel | undefined =>
    monthsEach * monthsWithLags(data, lags).length >= LEAST_MONTHS + 2 * lags ? fitLags(data, lags) : undefined;
  const [lagMonths, model] = firstFitted(
    [wanted, ...SHORTER_LAGS.filter((lags) => lags < wanted)].map(inPeriods),
    fitUpTo,
  );
  if (!model) {
    const cause = `it needs ${LEAST_MONTHS} months in which the price varies apart from the trend and the time of year`;
    notices.push(warning('no-lags', `There is no short and long run from the ${role} alone: ${cause}.`));
    return undefined;
  }

  const spanOf = (months: number[]): { from: string; to: string } => ({
    from: monthName(months[0]),
    to: monthName(months[months.length - 1] + monthsEach - 1),
  });
  const halved = monthsEach * model.months.length >= 2 * LEAST_MONTHS ? fitLags(data, lagMonths, true) : undefined;
  const halves = [model.months.slice(0, model.months.length >> 1), model.months.slice(model.months.length >> 1)];
  const stability = halved && {
    isStable: !(halved.pValue < UNSTABLE),
    pValue: halved.pValue,
    halves: halves.map((months, half) => ({
      ...spanOf(months),
      shortRun: halved.responseTo(AT_ONCE, half === 1),
      longRun: halved.responseTo(FOR_GOOD, half === 1),
    })),
  };

  const others = new Map<string, (change: PastChange) => Interval>();
  for (const lags of new Set([lagMonths / 2, 1.5 * lagMonths].map(inPeriods))) {
    const other = lags === lagMonths ? undefined : fitUpTo(lags);
    if (other) others.set(`lags of ${plural(lags, 'month')}`, other.responseTo);
  }
  if (halved && stability?.isStable === false)
    for (const [half, span] of stability.halves.entries())
      others.set(`${span.from} to ${span.to} alone`, (change) => halved.responseTo(change, half === 1));
  const headline = (change: PastChange, scale = (log: Interval): Interval => log): HeadlineFigures =>
    withRange(
      scale(model.responseTo(change)),
      Object.fromEntries([...others].map(([name, responseTo]) => [name, scale(responseTo(change))])),
    );

  const leftOut = [...index.keys()].filter((month) => !data.months.includes(month));
  const figures: DistributedLags = {
    counts: panels.map(({ name }, k) => `${all.length > 1 ? name : role} (${series[k].name})`),
    ...{ ...spanOf(model.months), monthsEach, lagMonths, shortRun: headline(AT_ONCE) },
    longRun: lagMonths >= Math.min(LEAST_LONG_RUN, inPeriods(wanted)) ? headline(FOR_GOOD) : undefined,
    cumulative: Array.from({ length: lagMonths + 1 }, (_, month) => model.responseTo((lag) => Number(lag <= month))),
    ...{ trend: asProportion(model.trend), persistence: model.persistence, stability },
    disrupted: runsOf(leftOut, monthsEach).map(spanOf),
  };
  notices.push(...remarksOn(figures, role, inPeriods(wanted), spanOf(data.months)));
  const coarser = all.filter((panel) => !panels.includes(panel)).map(({ name }) => name);
  if (coarser.length > 0)
    notices.push(
      note(
        'lags-leave-out',
        `The distributed lags leave out ${someOf(coarser)}, whose periods are longer than the others'.`,
      ),
    );
  return {
    figures,
    responseIn: (month, changeIn, scale) => {
      const start = month - (month % monthsEach);
      const inPeriod = meanOver(monthsEach, changeIn);
      return headline((lag) => (lag > start ? 0 : inPeriod(start - lag)), scale);
    },
  };
}

function firstFitted(lags: number[], fit: (lags: number) => LagModel | undefined): [number, LagModel | undefined] {
  for (const own of lags) {
    const model = fit(own);
    if (model) return [own, model];
  }
  return [0, undefined];
}

function scenarioOf(scenario: Scenario, price: number, fits: Partial<Record<keyof typeof ROLES, Fitted>>): LagScenario {
  const { fuelTax, fuelChange, spike, spikeMonths, months } = scenario;
  const factorIn = (month: number): number =>
    (1 + fuelChange) * (month < spikeMonths ? 1 + spike : 1) + fuelTax / price;
  assertInput(
    Math.min(factorIn(0), factorIn(Infinity)) > 0,
    `Fuel costs ${price.toFixed(2)}, so a tax of ${fuelTax} would make it free.`,
  );
  assertInput(
    fuelTax <= MOST_RISE * price,
    `Fuel costs ${price.toFixed(2)}, so a tax of ${fuelTax} is over ${MOST_RISE} times its price. Give it in the unit of the prices.`,
  );
  const known = Object.values(fits).map((fit) =>
    !fit || fit.figures.longRun ? months : fit.figures.cumulative.length,
  );
  const changeOf = (fit: Fitted | undefined, month: number): HeadlineFigures | undefined =>
    fit?.responseIn(month, (own) => Math.log(factorIn(own)), asProportion);
  return {
    changes: { ...scenario },
    path: Array.from({ length: Math.min(months, ...known) }, (_, month) => ({
      carChange: changeOf(fits.car, month),
      transitChange: changeOf(fits.transit, month),
    })),
  };
}

function remarksOn(
  { lagMonths, longRun, disrupted, stability }: DistributedLags,
  role: string,
  wanted: number,
  calm: Record<'from' | 'to', string>,
): Notice[] {
  const spans = disrupted.map(({ from, to }) => (from === to ? from : `${from} to ${to}`));
  const halves = stability?.halves.map(
    ({ from, to, shortRun, longRun }) =>
      `${shortRun.estimate.toFixed(2)} at once and ${longRun.estimate.toFixed(2)} in the long run from ${from} to ${to}`,
  );
  return [
    spans.length > 0 &&
      warning(
        'disrupted',
        `The ${role} jumped, as in a strike or a pandemic, so its distributed lags leave out ${someOf(spans)}. The other regressions, and any dynamic model, keep those months: to spare them a lasting disruption, give --from ${calm.from} --to ${calm.to}.`,
      ),
    lagMonths < wanted &&
      warning(
        'short-lags',
        `${longRun ? `The long run of the ${role} is only its response after ${lagMonths} months` : `The ${role} gives no long run, and a scenario ends where its lags do`}. ` +
          `Lags of ${wanted} months need ${LEAST_MONTHS + 2 * wanted} months of counts with prices before them, and enough periods and changes in the price to tell the lags apart.`,
      ),
    stability?.isStable === false &&
      warning('unstable', `The elasticity of the ${role} is not stable over time. It is ${halves?.join(', but ')}.`),
  ].filter((notice) => notice !== false);
}
