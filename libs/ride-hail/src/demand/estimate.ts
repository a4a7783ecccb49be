import { attempt, InputError, noEffects, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { WEAK_INSTRUMENT_F, type Estimates, type SparseFit } from '@modeshare/econometrics';
import type { CountCheck, IntervalFigures, Need, PairAccount, RideDemand, RideEquation } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import { wetPeriods, type Markets } from '../panel/markets.js';
import { DEMAND } from '../study-design.js';
import { countModel } from './counts.js';
import { isTwoWay } from './design.js';
import { LogOdds } from './log-odds.js';
import { remarksOn } from './remarks.js';
import type { ServiceDifferences } from './service-differences.js';
import { doubtsAboutTaxis } from './taxi-nest.js';
import { cellTerms, pooledTerms, type Supports, type Terms } from './terms.js';
import { fitTotalTrips, type TotalTripsFit } from './total-trips.js';
import { valueOfTime } from './value-of-time.js';

const MOST_ROUNDS = 3;
/** Cells are thin where the log-odds have more noise than with 100 trips on each side, which biases them by about 1%. */
const THIN_NOISE = 0.02;

/** What welfare is worked out from: the headline's estimates. They are of the choice among services, so over λ. */
export interface Tastes {
  pooled: Estimates;
  byCell?: { terms: Terms; estimates: Estimates };
  /** Or why it could not be fitted. */
  totalTrips?: TotalTripsFit | string;
}

interface DemandOptions {
  leastTrips: number;
  /** FG2SLS whatever the counts, and a plain logit. */
  isPaper?: boolean;
}

/** One estimator's. */
interface Fits {
  pooled: SparseFit;
  byCell?: SparseFit;
}

export interface Estimation {
  demand?: RideDemand;
  countCheck?: CountCheck;
  missing: Need[];
  /** Absent unless riders are seen to dislike both fares and waits. */
  tastes?: Tastes;
  notices: Notice[];
}

/** Equation 3 of Lam and Liu (2017), for the city as a whole and by area and block. */
export function estimateDemand(
  markets: Markets,
  options: DemandOptions,
  progress: (message: string) => void = () => {},
): Estimation {
  const found = attempt(() => estimate(markets, options, progress));
  const { panels, rain, allocation } = markets;
  const notices = noEffects(
    [
      !panels.some(({ week }) => wetPeriods(week, rain).includes(true)),
      ['weather'],
      "it shows no rain in the trips' weeks",
    ],
    [
      !allocation && options.leastTrips <= 1,
      ['assume.leastTrips'],
      'without a survey, a service that has any trips in a market has at least 1',
    ],
  );
  if (!(found instanceof InputError)) return { ...found, notices: [...found.notices, ...notices] };
  // Too few trips spoil the estimates, and not the rest of the study.
  const needs = `more trips, with fares and waits that vary. ${found.message.replace(/\.$/, '')}`;
  return { missing: [{ output: DEMAND, needs }], notices };
}

function estimate(markets: Markets, options: DemandOptions, progress: (message: string) => void): Estimation {
  const { definition, competitors } = markets;
  const rows = new LogOdds(markets, options.leastTrips);
  const { pairs, tripsUsedShare } = accountOf(rows.pairs, options.leastTrips);
  if (pairs.used === 0)
    throw new InputError('No route has trips by two services in the same quarter hour, with their fares and waits.');
  progress('the pooled equation');
  const pooled = rows.fit(pooledTerms(definition));
  const notices: Notice[] = [];

  progress('by area and block');
  const { support, trips } = rows.supports();
  const { terms, byCell } = fitByCell(rows, support, notices);
  progress('the count model');
  const counts = fitCounts(rows, byCell && terms, notices);
  const headline = counts && !options.isPaper && rows.noise > THIN_NOISE ? counts : { pooled, byCell };
  const isStrong = Object.values(headline.pooled.firstStageF).every((f) => f >= WEAK_INSTRUMENT_F);
  const valueOf = (fit: SparseFit, term = ''): IntervalFigures | undefined =>
    isStrong ? valueOfTime(fit.generalised, term) : undefined;
  const cells = [...trips.keys()]
    .filter((cell) => trips[cell] > 0)
    .map((cell) => {
      const term = headline.byCell ? terms.endings[terms.ofCell[cell]] : '';
      const [area, block] = [
        definition.areas[Math.floor(cell / definition.blocks.names.length)],
        definition.blocks.names[cell % definition.blocks.names.length],
      ];
      return { area, block, term, trips: trips[cell], valueOfTime: valueOf(headline.byCell ?? headline.pooled, term) };
    });

  const demand: RideDemand = {
    reference: definition.services[competitors.reference],
    services: competitors.others.map((s) => definition.services[s]),
    estimator: headline === counts ? 'counts' : 'fg2sls',
    rows: pooled.rows,
    markets: pooled.units,
    pairs,
    tripsUsedShare,
    errors: isTwoWay(rows.spread)
      ? `clustered by zone (${rows.spread.zones}) and by day (${rows.spread.days})`
      : `clustered by zone × day (${plural(pooled.clusters, 'cluster')})`,
    pooled: equationOf(pooled, counts?.pooled),
    byCell: byCell && equationOf(byCell, counts?.byCell),
    valueOfTime: valueOf(headline.pooled),
    medianValueOfTime: medianOver(cells),
    cells,
    fares: faresOf(markets),
  };
  const isSound = demand.valueOfTime !== undefined && demand.valueOfTime.estimate > 0;
  const tastes: Tastes = {
    pooled: headline.pooled.generalised,
    byCell: headline.byCell && { terms, estimates: headline.byCell.generalised },
  };
  if (isSound && !options.isPaper) {
    notices.push(...doubtsAboutTaxis(markets, options.leastTrips, tastes.pooled));
    progress('total trips');
    const total = attempt(() => fitTotalTrips(markets, tastes.pooled));
    tastes.totalTrips = total instanceof InputError ? total.message : total;
    if (!(total instanceof InputError)) demand.totalTrips = total.figures;
  }
  const needs =
    'strong instruments, and estimates that show riders put off by both fares and waits. More days of trips may give them';
  return {
    demand,
    countCheck: counts && countCheckOf(counts.pooled),
    tastes: isSound ? tastes : undefined,
    missing: isSound ? [] : [{ output: 'Welfare', needs }],
    notices: [
      ...headline.pooled.notices,
      ...notices,
      ...(headline.byCell?.notices ?? []),
      ...remarksOn(headline, demand, markets),
    ],
  };
}

function fitCounts(rows: LogOdds, terms: Terms | undefined, notices: Notice[]): Fits | undefined {
  const found = attempt((): Fits => {
    const fit = countModel(rows);
    const byCell = terms && attempt(() => fit(terms));
    if (byCell instanceof InputError)
      notices.push(warning('pooled-only', `The count model could not be fitted by area and block. ${byCell.message}`));
    return {
      pooled: fit(pooledTerms(rows.pairs.markets.definition)),
      byCell: byCell instanceof InputError ? undefined : byCell,
    };
  });
  if (!(found instanceof InputError)) return found;
  notices.push(warning('count-check', `The count model could not be fitted. ${found.message}`));
  return undefined;
}

function countCheckOf({ rows, twoStage: { coefficients } }: SparseFit): CountCheck {
  return { rows, price: coefficients['price'], wait: coefficients['wait'] };
}

/** One pair of coefficients with weak instruments spoils all that share an effect with it. So it is pooled, and the rest fitted again. */
function fitByCell(rows: LogOdds, support: Supports, notices: Notice[]): { terms: Terms; byCell?: SparseFit } {
  const { definition } = rows.pairs.markets;
  const weak: string[] = [];
  for (let round = 1; ; round++) {
    const terms = cellTerms(definition, support, weak);
    if (terms.endings.length === 1) return { terms };
    const byCell = attempt(() => rows.fit(terms));
    if (byCell instanceof InputError) {
      notices.push(warning('pooled-only', `Tastes could not be estimated by area and block. ${byCell.message}`));
      return { terms };
    }
    const isWeak = (ending: string): boolean =>
      ['price', 'wait'].some((stem) => !(byCell.firstStageF[stem + ending] >= WEAK_INSTRUMENT_F));
    const more = terms.endings.filter((ending) => ending && isWeak(ending));
    if (more.length > 0 && round < MOST_ROUNDS) {
      weak.push(...more);
      continue;
    }
    const names = weak.filter((ending) => ending !== ':other').map((ending) => ending.slice(1).replace(':', ' × '));
    const message = `These have no coefficients of their own, as their instruments are weak: ${someOf(names, 8)}.`;
    if (names.length > 0) notices.push(note('cells-pooled', message));
    return { terms, byCell };
  }
}

function equationOf(
  { ols, twoStage, generalised, firstStageF, variances }: SparseFit,
  counts?: SparseFit,
): RideEquation {
  return {
    estimates: {
      ols: ols.coefficients,
      '2sls': twoStage.coefficients,
      fg2sls: generalised.coefficients,
      ...(counts && { counts: counts.twoStage.coefficients }),
    },
    firstStageF,
    countsFirstStageF: counts?.firstStageF,
    variances,
  };
}

export function accountOf(all: ServiceDifferences, leastTrips: number): { pairs: PairAccount; tripsUsedShare: number } {
  const { cursor, markets } = all;
  const pairs = { used: 0, noReferenceTrip: 0, noServiceTrip: 0, neither: 0, unpriced: 0, fromAirport: 0 };
  let [used, total] = [0, 0];
  cursor.forEach(() => {
    const { trips, offered } = cursor;
    const [before, hasReference] = [pairs.used, trips[offered[0]] >= leastTrips];
    for (let k = 1; k < offered.length; k++) {
      const hasOwn = trips[offered[k]] >= leastTrips;
      if (markets.definition.zones[cursor.zone].isAirport) pairs.fromAirport++;
      else if (!hasOwn && !hasReference) pairs.neither++;
      else if (!hasOwn) pairs.noServiceTrip++;
      else if (!hasReference) pairs.noReferenceTrip++;
      else if (!all.isPriced(offered[k])) pairs.unpriced++;
      else [pairs.used, used] = [pairs.used + 1, used + trips[offered[k]]];
    }
    if (pairs.used > before) used += trips[offered[0]];
    total += cursor.total;
  });
  return { pairs, tripsUsedShare: used / total };
}

function medianOver(cells: RideDemand['cells']): number | undefined {
  const valued = cells.flatMap(({ trips, valueOfTime: value }) => (value ? [{ trips, value: value.estimate }] : []));
  let rest = sum(valued.map(({ trips }) => trips)) / 2;
  return valued.sort((a, b) => a.value - b.value).find(({ trips }) => (rest -= trips) <= 0)?.value;
}

function faresOf({ panels, definition, competitors }: Markets): RideDemand['fares'] {
  return [competitors.reference, ...competitors.others].map((s) => {
    const weeks = panels.map(({ fares }) => fares[s]).filter(({ records }) => records > 0);
    const mean = (key: 'base' | 'perKm' | 'perMinute' | 'r2'): number =>
      sum(weeks.map((week) => week[key] * week.records)) / sum(weeks.map(({ records }) => records));
    return {
      service: definition.services[s],
      base: mean('base'),
      perKm: mean('perKm'),
      perMinute: mean('perMinute'),
      r2: mean('r2'),
    };
  });
}
