import { percent, warning, type Notice } from '@modeshare/diagnostics';
import type { BestOption, Need, RideWelfare, RideZoneRow, ScenarioEffects, Surplus } from '@modeshare/figures';
import { seededStream, sum, type Random } from '@modeshare/numerics';
import type { Assumptions } from '../assumptions.js';
import type { Tastes } from '../demand/estimate.js';
import type { Markets } from '../panel/markets.js';
import { NEW_YORK } from '../market/new-york.js';
import { bestOption } from './best-option.js';
import { withIntervals } from './intervals.js';
import type { SurplusTotals } from './surplus-totals.js';
import { logSum, scenarioEffects, type Scenario } from './log-sum.js';
import { missingInputs, noEffectNotices, scenarioLacks } from './missing-inputs.js';
import { sampleOf, subsample, type Sample, type WelfareTables } from './sample.js';
import { TasteTable } from './tastes.js';
import { fitTaxiWait, relationOf } from './taxi-wait.js';

const DRAWS = 200;
const DRAWN_MARKETS = 4000;

export interface Welfare {
  figures?: RideWelfare;
  /** In the order of the zones. */
  byZone: NonNullable<RideZoneRow['surplus']>[];
  missing: Need[];
  notices: Notice[];
}

interface Measures {
  benchmark?: BestOption<number>;
  taxiApp?: BestOption<number>;
  logSum?: Surplus<number>;
  scenario?: ScenarioEffects<number>;
}

/** What riders gain from the apps, by each measure that the tables allow, with intervals from draws of the estimates. */
export function welfareOf(
  markets: Markets,
  tastes: Tastes,
  given: WelfareTables & { assumptions: Assumptions; scenario?: Scenario; seed: number },
): Welfare {
  const { definition } = markets;
  const { assumptions, seed } = given;
  const notices: Notice[] = [];
  const whole = sampleOf(markets, given, assumptions.carShare, notices);
  const table = new TasteTable(tastes, definition.areas.length * definition.blocks.names.length);
  const taxiWait = fitTaxiWait(whole, assumptions.taxiCapacity || (definition.isNewYork ? NEW_YORK.taxiCapacity : 0));
  const { isSurgeImplied } = markets.competitors;
  const available = {
    ...given,
    isSurgeImplied,
    hasTaxis: whole.markets.some(({ taxi }) => taxi),
    hasRelation: Boolean(taxiWait),
  };
  const scenario = scenarioLacks(available).length === 0 ? given.scenario : undefined;
  const evaluate = (sample: Sample, random?: Random): { measures: Measures; ledgers: [string, SurplusTotals][] } => {
    const own = table.byKind(random);
    const ledgers: [string, SurplusTotals][] = [];
    const kept = <T>(name: string, { figures, ledger }: { figures: T; ledger: SurplusTotals }): T | undefined =>
      ledger.trips > 0 ? (ledgers.push([name, ledger]), figures) : undefined;
    const benchmark = kept('benchmark', bestOption(sample, definition, own, 'taxiWait', relationOf(taxiWait, random)));
    const taxiApp = kept('taxiApp', bestOption(sample, definition, own, 'hailedWait'));
    const summed = kept('logSum', logSum(sample, definition, own));
    return {
      measures: {
        benchmark,
        taxiApp,
        logSum: summed,
        scenario: summed && scenario && scenarioEffects(sample, definition, own, scenario),
      },
      ledgers,
    };
  };

  const { measures, ledgers } = evaluate(whole);
  const missing = missingInputs(measures, available);
  notices.push(...noEffectNotices(measures, available, whole));
  if (ledgers.length === 0) return { byZone: [], missing, notices };
  const few = subsample(whole, definition, DRAWN_MARKETS);
  const draws = Array.from({ length: DRAWS }, (_, draw) => evaluate(few, seededStream(seed, draw)).measures);
  const { scenario: effects, ...figures } = withIntervals(measures, evaluate(few).measures, draws);

  const appTrips = (isWanted: (kind: number) => boolean): number =>
    sum(
      whole.markets.map(({ kind, weight, apps }) =>
        isWanted(kind) ? weight * sum(apps.map(({ trips }) => trips)) : 0,
      ),
    );
  const all = appTrips(() => true);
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
      ownTastesShare: appTrips((kind) => table.isOwn[kind]) / all,
      ...figures,
      taxiWait,
      scenario: effects && { ...effects, changes: { ...scenario } },
    },
    byZone: definition.zones.map((_, zone) =>
      Object.fromEntries(
        ledgers.map(([name, { zones }]) => [
          name,
          { perFare: zones.surplus[zone] / zones.spent[zone], aDay: zones.surplus[zone] / whole.days },
        ]),
      ),
    ),
    missing,
    notices,
  };
}
