import {
  attempt,
  InputError,
  noEffects,
  note,
  percent,
  plural,
  someOf,
  warning,
  type Notice,
} from '@modeshare/diagnostics';
import { WEAK_INSTRUMENT_F, type Estimates, type SparseFit } from '@modeshare/econometrics';
import type { IntervalFigures, Need, PairAccount, RideDemand, RideEquation } from '@modeshare/figures';
import { sum } from '@modeshare/numerics';
import type { Assumptions } from '../assumptions.js';
import { wetPeriods, type Markets } from '../panel/markets.js';
import { DEMAND } from '../study-design.js';
import { isTwoWay } from './design.js';
import { LogOdds } from './log-odds.js';
import type { ServiceDifferences } from './service-differences.js';
import { cellTerms, pooledTerms, type Supports, type Terms } from './terms.js';
import { valueOfTime } from './value-of-time.js';

const MOST_ROUNDS = 3;

/** What welfare is worked out from: the FG2SLS estimates. */
export interface Tastes {
  pooled: Estimates;
  byCell?: { terms: Terms; estimates: Estimates };
}

export interface Estimation {
  demand?: RideDemand;
  missing: Need[];
  /** Absent unless riders are seen to dislike both fares and waits. */
  tastes?: Tastes;
  notices: Notice[];
}

/** Equation 3 of Lam and Liu (2017), for the city as a whole and by area and block. */
export function estimateDemand(
  markets: Markets,
  { leastTrips }: Assumptions,
  progress: (message: string) => void = () => {},
): Estimation {
  const found = attempt(() => estimate(markets, leastTrips, progress));
  const { panels, rain, allocation } = markets;
  const notices = noEffects(
    [
      !panels.some(({ week }) => wetPeriods(week, rain).includes(true)),
      ['weather'],
      "it shows no rain in the trips' weeks",
    ],
    [
      !allocation && leastTrips <= 1,
      ['assume.leastTrips'],
      'without a survey, a service that has any trips in a market has at least 1',
    ],
  );
  if (!(found instanceof InputError)) return { ...found, notices: [...found.notices, ...notices] };
  // Too few trips spoil the estimates, and not the rest of the study.
  const needs = `more trips, with fares and waits that vary. ${found.message.replace(/\.$/, '')}`;
  return { missing: [{ output: DEMAND, needs }], notices };
}

function estimate(markets: Markets, leastTrips: number, progress: (message: string) => void): Estimation {
  const { definition, competitors } = markets;
  const rows = new LogOdds(markets, leastTrips);
  const { pairs, tripsUsedShare } = accountOf(rows.pairs, leastTrips);
  if (pairs.used === 0)
    throw new InputError('No route has trips by two services in the same quarter hour, with their fares and waits.');
  progress('the pooled equation');
  const pooled = rows.fit(pooledTerms(definition));
  const notices = [...pooled.notices];

  progress('by area and block');
  const { support, trips } = rows.supports();
  const { terms, byCell } = fitByCell(rows, support, notices);
  const isStrong = Object.values(pooled.firstStageF).every((f) => f >= WEAK_INSTRUMENT_F);
  const valueOf = (fit: SparseFit, term = ''): IntervalFigures | undefined =>
    isStrong ? valueOfTime(fit.generalised, term) : undefined;
  const cells = [...trips.keys()]
    .filter((cell) => trips[cell] > 0)
    .map((cell) => {
      const term = byCell ? terms.endings[terms.ofCell[cell]] : '';
      const [area, block] = [
        definition.areas[Math.floor(cell / definition.blocks.names.length)],
        definition.blocks.names[cell % definition.blocks.names.length],
      ];
      return { area, block, term, trips: trips[cell], valueOfTime: valueOf(byCell ?? pooled, term) };
    });

  const demand: RideDemand = {
    reference: definition.services[competitors.reference],
    services: competitors.others.map((s) => definition.services[s]),
    rows: pooled.rows,
    markets: pooled.units,
    pairs,
    tripsUsedShare,
    errors: isTwoWay(rows.spread)
      ? `clustered by zone (${rows.spread.zones}) and by day (${rows.spread.days})`
      : `clustered by zone × day (${plural(pooled.clusters, 'cluster')})`,
    pooled: equationOf(pooled),
    byCell: byCell && equationOf(byCell),
    valueOfTime: valueOf(pooled),
    medianValueOfTime: medianOver(cells),
    cells,
    fares: faresOf(markets),
  };
  const isSound = demand.valueOfTime !== undefined && demand.valueOfTime.estimate > 0;
  const tastes = { pooled: pooled.generalised, byCell: byCell && { terms, estimates: byCell.generalised } };
  const needs =
    'strong instruments, and estimates that show riders put off by both fares and waits. More days of trips may give them';
  return {
    demand,
    tastes: isSound ? tastes : undefined,
    missing: isSound ? [] : [{ output: 'Welfare', needs }],
    notices: [...notices, ...(byCell?.notices ?? []), ...remarksOn(demand, markets)],
  };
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

function equationOf({ ols, twoStage, generalised, firstStageF, variances }: SparseFit): RideEquation {
  return {
    estimates: { ols: ols.coefficients, '2sls': twoStage.coefficients, fg2sls: generalised.coefficients },
    firstStageF,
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

function remarksOn(
  { pooled, byCell, tripsUsedShare, rows, pairs }: RideDemand,
  { competitors, allocation, definition, rain }: Markets,
): Notice[] {
  const weakIn = (equation?: RideEquation): [string, number][] =>
    Object.entries(equation?.firstStageF ?? {}).filter(([, f]) => !(f >= WEAK_INSTRUMENT_F));
  const [weak, weakCells] = [weakIn(pooled), weakIn(byCell)];
  const dropped = pairs.noReferenceTrip + pairs.noServiceTrip;
  const remarks = [
    weak.length > 0 &&
      warning(
        'weak-instruments',
        `The instruments are weak: the conditional F is ${weak.map(([name, f]) => `${f.toPrecision(2)} for ${name}`).join(' and ')}. Below ${WEAK_INSTRUMENT_F}, the IV estimates and their intervals cannot be trusted.`,
      ),
    weak.length === 0 &&
      weakCells.length > 0 &&
      warning(
        'weak-cells',
        `The instruments are weak for ${plural(weakCells.length, 'coefficient')} of the equation by area and block. The pooled equation is the safer.`,
      ),
    (competitors.isSurgeImplied ? warning : note)(
      'destination-known',
      'The instrument for price takes fares to be set before the platform knows the destination. Uber and Lyft have priced with it known since about 2017, which weakens that (Lam and Liu 2017, footnote 25).',
    ),
    dropped > rows / 4 &&
      warning(
        'zero-trips',
        `${plural(dropped, 'pair')} in which only one side had trips are dropped, and the rows used hold ${percent(tripsUsedShare)} of the trips. Small counts bias the log-odds: compare the count model's estimates.`,
      ),
    allocation &&
      note(
        'allocated',
        'Pick-ups were divided among services and destinations by the survey. That division does not respond to prices, so trips to airports have no tastes of their own, and the standard errors take it as known.',
      ),
    definition.neighbours.every((others, zone) => others[0] === zone) &&
      warning(
        'no-neighbours',
        "The zones have no places, so the instrument for waits is each zone's own drop-offs. Give --zones with shapes, for its neighbours'.",
      ),
    rain &&
      rain.minutes >= 1440 &&
      note('daily-rain', 'The rain is daily, so a day with any counts as wet throughout.'),
  ];
  return remarks.filter((remark) => typeof remark === 'object');
}
