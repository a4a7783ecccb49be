import { percent, warning, type Notice } from '@modeshare/diagnostics';
import type {
  BestOption,
  IntervalFigures,
  Need,
  RideWelfare,
  RideZoneRow,
  ScenarioEffects,
  ScenarioPart,
  Surplus,
} from '@modeshare/figures';
import { seededStream, sum, type Random, type WithNumbersAs } from '@modeshare/numerics';
import type { Assumptions } from '../assumptions.js';
import type { Tastes } from '../demand/estimate.js';
import type { Markets } from '../panel/markets.js';
import type { FeeRule } from '../market/fee-rules.js';
import { NEW_YORK } from '../market/new-york.js';
import { bestOption } from './best-option.js';
import { withCharges } from './charges.js';
import { widenedTo, withIntervals, withRanges } from './intervals.js';
import type { SurplusTotals } from './surplus-totals.js';
import { logSum } from './log-sum.js';
import { missingInputs, noEffectNotices, scenarioLacks } from './missing-inputs.js';
import { nestsFor, type NestOf } from './nesting.js';
import { sampleOf, subsample, type Sample, type WelfareTables } from './sample.js';
import { scenarioEffects, type Scenario } from './scenario.js';
import { TasteTable, type TasteDraw } from './tastes.js';
import { fitTaxiWait, relationOf, type WaitRelation } from './taxi-wait.js';

const DRAWS = 200;
/** The markets that each draw is valued on: for the estimates, and for each other nest that a range spans. */
const DRAWN_MARKETS = { central: 4000, other: 500 };

export interface Welfare {
  figures?: RideWelfare;
  /** In the order of the zones. */
  byZone: Pick<RideZoneRow, 'surplus' | 'scenario'>[];
  missing: Need[];
  notices: Notice[];
}

export interface WelfareOptions extends WelfareTables {
  assumptions: Assumptions;
  scenario?: Scenario;
  /** Part of the scenario. */
  fees?: FeeRule[];
  seed: number;
  isPaper?: boolean;
}

/** The estimates, or a draw of them. */
type Draw = TasteDraw & { relation?: WaitRelation };

/** The measures that came to something, with what each came to by zone. */
interface Valued<Measures> {
  measures: Measures;
  ledgers: Record<string, SurplusTotals>;
  zones?: ScenarioPart<number>[];
}

/** In money these need only the choice among services. */
type BestOptions = Partial<Record<'benchmark' | 'taxiApp', BestOption<number>>>;

interface ByNest {
  nesting?: number;
  logSum?: Surplus<number>;
  scenario?: ScenarioEffects<number>;
}

/** What riders gain from the apps, by each measure that the tables allow, with intervals from draws of the estimates. */
export function welfareOf(markets: Markets, tastes: Tastes, given: WelfareOptions): Welfare {
  const { definition } = markets;
  const { assumptions, seed, isPaper } = given;
  const notices: Notice[] = [];
  const sampled = sampleOf(markets, given, assumptions.carShare, notices);
  const whole = given.fees ? withCharges(sampled, given.fees, markets, notices) : sampled;
  const appTrips = new Array<number>(4 * definition.areas.length * definition.blocks.names.length).fill(0);
  for (const { kind, weight, apps } of whole.markets) appTrips[kind] += weight * sum(apps.map(({ trips }) => trips));
  const table = new TasteTable(tastes, appTrips.map(Boolean), isPaper);
  const nests = nestsFor(tastes, whole, { nesting: assumptions.nesting, isShareAssumed: !given.marketSize, isPaper });
  const taxiWait = fitTaxiWait(whole, assumptions.taxiCapacity || (definition.isNewYork ? NEW_YORK.taxiCapacity : 0));
  const { isSurgeImplied } = markets.competitors;
  const available = {
    ...given,
    isSurgeImplied,
    hasTaxis: whole.markets.some(({ taxi }) => taxi),
    hasRelation: Boolean(taxiWait),
  };
  const scenario = scenarioLacks(available).length === 0 ? given.scenario : undefined;

  const bestOptions = (sample: Sample, { byKind, relation }: Draw): Valued<BestOptions> => {
    const found = [
      ['benchmark', bestOption(sample, definition, byKind, 'taxiWait', relation)] as const,
      ['taxiApp', bestOption(sample, definition, byKind, 'hailedWait')] as const,
    ].filter(([, { ledger }]) => ledger.trips > 0);
    return {
      measures: Object.fromEntries(found.map(([name, { figures }]) => [name, figures])),
      ledgers: Object.fromEntries(found.map(([name, { ledger }]) => [name, ledger])),
    };
  };
  const byNest =
    (nestOf: NestOf) =>
    (sample: Sample, { byKind, response }: Draw): Valued<ByNest> => {
      const nest = nestOf(response);
      const { figures, ledger } = logSum(sample, definition, byKind, nest);
      if (ledger.trips === 0) return { measures: {}, ledgers: {} };
      const effects = scenario && scenarioEffects(sample, definition, byKind, nest, scenario);
      return {
        measures: { nesting: nest.lambda, logSum: figures, scenario: effects?.figures },
        ledgers: { logSum: ledger },
        zones: effects?.zones,
      };
    };

  const drawOf = (random?: Random): Draw => ({ ...table.draw(random), relation: relationOf(taxiWait, random) });
  const estimates = drawOf();
  const draws = Array.from({ length: DRAWS }, (_, draw) => drawOf(seededStream(seed, draw)));
  const [some, few] = [DRAWN_MARKETS.central, DRAWN_MARKETS.other].map((target) =>
    subsample(whole, definition, target),
  );
  const withErrors = <T extends object>(
    value: (sample: Sample, draw: Draw) => Valued<T>,
    drawnOn = some,
  ): Valued<T> & { figures: WithNumbersAs<T, IntervalFigures> } => {
    const valued = value(whole, estimates);
    const others = Object.keys(valued.ledgers).length > 0 ? [estimates, ...draws] : [];
    const [centre, ...drawn] = others.map((draw) => value(drawnOn, draw).measures);
    return { ...valued, figures: withIntervals(valued.measures, centre, drawn) };
  };
  const [best, central] = [withErrors(bestOptions), withErrors(byNest(nests.central))];
  const measures = { ...best.measures, ...central.measures };
  const ledgers = Object.entries({ ...best.ledgers, ...central.ledgers });
  const missing = missingInputs(measures, available);
  notices.push(...noEffectNotices(measures, available, whole));
  if (ledgers.length === 0) return { byZone: [], missing, notices };

  const under = (nestOf: NestOf): typeof central.figures => withErrors(byNest(nestOf), few).figures;
  const widened = widenedTo(central.figures, nests.ends.map(under));
  const { nesting, logSum: summed, scenario: effects } = withRanges(widened, nests.varied.map(under), nests.over);
  if (nesting) notices.push(...nests.notices);
  const all = sum(appTrips);
  const coveredShare = Object.fromEntries(ledgers.map(([name, { trips }]) => [name, trips / all]));
  const least = Math.min(...Object.values(coveredShare));
  if (least < 0.9) {
    const rest = 'The rest lack a fare, a wait, a transit time or a market size, and are not in the totals a day.';
    notices.push(
      warning('welfare-partial', `Some measures of welfare cover only ${percent(least)} of app trips. ${rest}`),
    );
  }
  return {
    figures: {
      days: whole.days,
      appTripsADay: all / whole.days,
      coveredShare,
      ownTastesShare: sum(appTrips.filter((_, kind) => table.isOwn[kind])) / all,
      ...best.figures,
      logSum: summed,
      nesting: nesting && { ...nesting, source: nests.source },
      taxiWait,
      scenario: effects && { ...effects, changes: { ...scenario, ...(given.fees && { feeRows: given.fees.length }) } },
    },
    byZone: definition.zones.map((_, zone) => ({
      scenario: central.zones?.[zone],
      surplus: Object.fromEntries(
        ledgers.map(([name, { zones }]) => [
          name,
          { perFare: zones.surplus[zone] / zones.spent[zone], aDay: zones.surplus[zone] / whole.days },
        ]),
      ),
    })),
    missing,
    notices,
  };
}
