import type { RideHailFigures } from '@modeshare/contracts';
import { noEffects } from '@modeshare/diagnostics';
import { assumptionsOf, blocksOf, SPLITS } from '@modeshare/ride-hail';
import type { RequestOf, Steps } from '../services.js';
import { readFiles, weeksOf, type ReadFile } from './ride-hail-files.js';
import { csvFiles, type Context, type StudyResult } from './study.js';

type WelfareTables = Pick<
  RequestOf<Steps['demand']['valueRideHail']>,
  'transit' | 'taxiWaits' | 'marketSizes' | 'fees'
>;
type Markets = RequestOf<Steps['demand']['estimateRideHail']>;
type Modelled = Omit<RequestOf<Steps['demand']['reportRideHail']>, 'plan' | 'evidence' | 'hasScenario'>;

/** The first weeks show well enough where trips go, and a later one then leaves the allocation as it is. */
const ALLOCATION_WEEKS = 4;

export async function rideHail(context: Context<'ridehail'>): Promise<StudyResult> {
  const { inputs, settings, store, ingestion, demand } = context;
  const { assume, reference = '', block: blocks, luxury, large } = settings;
  // A slip in a setting should not wait for months of trips to be read.
  assumptionsOf(assume);
  blocksOf(blocks);
  const [zones, areas] = await Promise.all(
    [inputs.zones, inputs.areas].map((source) => source && ingestion.readRideZones({ source })),
  );
  const [transit, taxiWaits, marketSizes, feeRows] = await Promise.all([
    inputs.transit && ingestion.readTransit({ source: inputs.transit, zones }),
    inputs.taxiWaits && ingestion.readTaxiWaits({ source: inputs.taxiWaits }),
    inputs.marketSizes && ingestion.readMarketSizes({ source: inputs.marketSizes }),
    inputs.fees && ingestion.readFees({ source: inputs.fees }),
  ]);
  const files = await readFiles(context, inputs, {
    services: settings.service,
    sampleRates: settings.sampleRate,
    pickupZones: settings.pickupZone,
    zones,
  });
  const { layout, market, fees, plan, isPooled } = await demand.planRideHail({
    accounts: files.map(({ account, rate }) => ({ artifact: account, rate })),
    zones,
    areas,
    fees: feeRows,
    choices: { reference, blocks, luxury, large },
    assume,
  });
  const usable = files.filter(({ kind }) => kind === 'quotes' || (kind === 'trips' && isPooled));
  const weeks = weeksOf(usable);
  const marketsOf = async (market: Markets['market']): Promise<Markets> => {
    const isPaper = settings.method === 'paper';
    const building = context.fanOut(
      weeks.filter(({ trips }) => trips.length > 0),
      (week, branch) => branch.demand.buildRidePanel({ layout, week }),
    );
    const survey = ofKind(files, 'survey').flatMap(samplesOf);
    const [panels, allocation, rain] = await Promise.all([
      building,
      inputs.survey &&
        building.then((built) =>
          demand.allocatePickUps({ market, survey, panels: isPaper ? [] : built.slice(0, ALLOCATION_WEEKS) }),
        ),
      inputs.weather &&
        ingestion.readRain({ source: inputs.weather, accounts: ofKind(files, 'trips').map(({ account }) => account) }),
    ]);
    return { market, panels, allocation, rain, assume, isPaper };
  };
  const [evidence, modelled] = await Promise.all([
    demand.describeRideHail({ layout, accounts: usable.map(({ account }) => account), weeks }),
    market && marketsOf(market).then((markets) => model(context, markets, { transit, taxiWaits, marketSizes, fees })),
  ]);
  if (!market) context.leftUnused('survey');
  if (!modelled?.welfare) context.leftUnused('transit', 'taxiWaits', 'marketSizes', 'fees');
  context.notify(
    noEffects(
      [!market, ['assume.leastTrips'], 'demand cannot be estimated from these files'],
      [
        !modelled?.welfare,
        ['assume.taxiCapacity', 'assume.carShare', 'assume.nesting'],
        'welfare could not be worked out',
      ],
    ),
  );

  const { fee, taxiFee, surgeCap, extraWait } = context.given;
  const hasScenario = Boolean(fees || fee || taxiFee || surgeCap || extraWait);
  const gathered = await demand.reportRideHail({ plan, evidence, ...modelled, hasScenario });
  const report = await store.read(gathered.report);
  return {
    figures: report.figures,
    headline: headlineOf(report.figures),
    report,
    files: await csvFiles(context, gathered.tables),
  };
}

const ofKind = (files: ReadFile[], wanted: ReadFile['kind']): ReadFile[] => files.filter(({ kind }) => kind === wanted);

const samplesOf = ({ weeks }: ReadFile): { artifact: ReadFile['weeks'][number] }[] =>
  Object.values(weeks).map((artifact) => ({ artifact }));

async function model(context: Context<'ridehail'>, markets: Markets, tables: WelfareTables): Promise<Modelled> {
  const { settings, demand } = context;
  const { estimation, isEstimated, tastes } = await demand.estimateRideHail(markets);
  if (!isEstimated) return { estimation };
  const [welfare, splits] = await Promise.all([
    tastes &&
      demand.valueRideHail({ ...markets, ...tables, tastes, scenario: scenarioIn(context), seed: settings.seed }),
    context.fanOut(settings.robustness ? SPLITS : [], (split, branch) =>
      branch.demand.splitRideHail({ ...markets, split }),
    ),
  ]);
  return { estimation, welfare, splits };
}

function scenarioIn({
  inputs,
  settings,
}: Context<'ridehail'>): RequestOf<Steps['demand']['valueRideHail']>['scenario'] {
  const { fee = 0, taxiFee = 0, surgeCap = 0, extraWait = 0 } = settings;
  return inputs.fees || fee || taxiFee || surgeCap || extraWait ? { fee, taxiFee, surgeCap, extraWait } : undefined;
}

function headlineOf({ evidence, demand: fit, welfare }: RideHailFigures): StudyResult['headline'] {
  const figures = {
    'evidence.commonDays': evidence.commonDays,
    'demand.rows': fit?.rows,
    'demand.valueOfTime.estimate': fit?.valueOfTime?.estimate,
    'welfare.benchmark.perFare.estimate': welfare?.benchmark?.perFare.estimate,
    'welfare.logSum.perFare.estimate': welfare?.logSum?.perFare.estimate,
    'welfare.scenario.surplusADay.estimate': welfare?.scenario?.surplusADay.estimate,
    'welfare.scenario.feesADay.estimate': welfare?.scenario?.feesADay.estimate,
    'welfare.scenario.totalTripsChange.estimate': welfare?.scenario?.totalTripsChange.estimate,
  };
  return Object.fromEntries(
    Object.entries(figures).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}
