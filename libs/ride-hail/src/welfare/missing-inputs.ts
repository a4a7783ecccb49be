import { noEffects, type Notice } from '@modeshare/diagnostics';
import type { Need } from '@modeshare/figures';
import type { Scenario } from './scenario.js';
import type { Sample, WelfareTables } from './sample.js';

export const SCENARIO = 'Your scenario';
const SIZE = '--market-sizes, or --assume carShare=SHARE';
const HAILED = '--quotes of waits for a taxi hailed by app';
const TAXIS = 'taxi trips of the same days, with fares';

export interface Available extends WelfareTables {
  scenario?: Scenario;
  isPaper?: boolean;
  hasTaxis: boolean;
  hasRelation: boolean;
  isSurgeImplied: boolean;
}

/** What the scenario lacks, beside a market size. Fares alone show surge only against their own mean, so a cap on it means nothing. */
export function scenarioLacks({ scenario, hasTaxis, isSurgeImplied }: Available): string[] {
  return [
    ...(scenario?.surgeCap && isSurgeImplied ? ['multipliers, in the trips or in --quotes, for a cap on surge'] : []),
    ...(scenario?.taxiFee && !hasTaxis ? [TAXIS] : []),
  ];
}

type Measures = Partial<Record<'benchmark' | 'taxiApp' | 'logSum' | 'scenario', object>>;

/** For each measure that came to nothing. */
export function missingInputs({ benchmark, taxiApp, logSum, scenario }: Measures, available: Available): Need[] {
  const both = [!available.hasTaxis && TAXIS, !available.transit && 'times by --transit'];
  const list = (...needs: (string | false)[]): string =>
    needs.filter(Boolean).join('; and ') || 'tables that cover the routes that people ride';
  return [
    !benchmark && {
      output: 'Surplus against the best other option',
      needs: list(...both, !available.taxiWaits && '--taxi-waits, as they would be without the apps'),
    },
    !taxiApp && { output: 'Surplus if taxis had an app', needs: list(...both, HAILED) },
    !(benchmark && available.hasRelation) && {
      output: "Taxi riders' gain",
      needs: list(
        !benchmark && 'the surplus against the best other option',
        !available.hasRelation && `${HAILED}, in ten hours above taxiCapacity`,
      ),
    },
    !logSum && { output: 'Surplus by the log-sum', needs: SIZE },
    !scenario && available.scenario && { output: SCENARIO, needs: list(!logSum && SIZE, ...scenarioLacks(available)) },
  ].filter((need) => typeof need === 'object');
}

export function noEffectNotices(
  { benchmark, taxiApp, logSum, scenario }: Measures,
  available: Available,
  { markets, hours }: Sample,
): Notice[] {
  const cap = available.scenario?.surgeCap ?? 0;
  const isCapped = markets.some(({ apps }) => apps.some(({ surge }) => surge > cap));
  const hasWaits = hours.some(({ trips, hailedWait }) => trips > 0 && hailedWait >= 0);
  const lacking = (measure: string): string => `the files lack something that ${measure} needs`;
  return noEffects(
    [available.marketSize, ['assume.carShare'], "--market-sizes gives the markets' sizes"],
    [!hasWaits, ['assume.taxiCapacity'], 'no hour has both taxi trips and quoted waits for a taxi'],
    [!benchmark && !taxiApp && !logSum, ['assume.taxiCapacity'], 'no measure of welfare could be worked out'],
    [!benchmark && !taxiApp, ['transit'], lacking('the surplus against the best other option')],
    [!benchmark, ['taxiWaits'], lacking('the surplus against the best other option')],
    [!logSum, ['marketSizes', 'assume.carShare'], 'no app trip with a fare is in a market of known size'],
    [available.scenario && !scenario, ['fee', 'taxiFee', 'fees', 'surgeCap', 'extraWait'], lacking('your scenario')],
    [!logSum, ['assume.nesting'], lacking('the log-sum')],
    [available.isPaper, ['assume.nesting'], '--method paper is a plain logit'],
    [!isCapped, ['surgeCap'], 'no multiplier is above it'],
  );
}
