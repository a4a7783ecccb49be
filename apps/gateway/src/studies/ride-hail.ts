import {
  ReportRideHailRequest,
  type RideHailFigures,
  type RideHailReport,
  type RideHailStudy,
} from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { assumptionsOf, blocksOf } from '@modeshare/ride-hail';
import { readFiles, weeksOf } from './ride-hail-files.js';
import { csvOf, type StudyContext, type StudyResult } from './study.js';

export async function rideHail(context: StudyContext, given: RideHailStudy): Promise<StudyResult> {
  const { study, step, source, ingestion } = context;
  const { inputs, assumptions } = study;
  const { settings, scenario, robustness } = given;
  // A slip in a setting should not wait for months of trips to be read.
  assumptionsOf(assumptions);
  blocksOf(settings?.blocks ?? {});
  assertInput(
    Object.values(scenario ?? {}).every((change) => Math.abs(change) <= 1e6),
    "A scenario's changes must be numbers, of at most a million.",
  );
  assertInput(!scenario?.surgeCap || scenario.surgeCap >= 1, 'The cap on surge must be 1 or more.');

  const [zones, areas] = await Promise.all(
    ['zones', 'areas'].map(async (role) =>
      inputs[role] ? (await step(ingestion.readRideZones, { source: source(role) })).zones : '',
    ),
  );
  const [transit, taxiWaits, marketSizes] = await Promise.all([
    inputs['transit'] && step(ingestion.readTransit, { source: source('transit'), zones }),
    inputs['taxiWaits'] && step(ingestion.readTaxiWaits, { source: source('taxiWaits') }),
    inputs['marketSizes'] && step(ingestion.readMarketSize, { source: source('marketSizes') }),
  ]);
  const files = await readFiles(context, given, zones);
  const accounts = files.map(({ account, rate }) => ({ artifact: account, rate }));
  const plan = await step(context.demand.planRideHail, { accounts, zones, areas, settings, assumptions });
  const { layout, market } = plan;
  const usable = files.filter(({ kind }) => kind === 'quotes' || (kind === 'trips' && plan.pooled));
  const weeks = weeksOf(usable);

  const model = async (): Promise<Partial<ReportRideHailRequest>> => {
    const survey = files
      .filter(({ kind }) => kind === 'survey')
      .flatMap((file) => Object.values(file.weeks).map((artifact) => ({ artifact, rate: 0 })));
    const ofTrips = files.filter(({ kind }) => kind === 'trips').map(({ account }) => account);
    const [panels, allocated, wet] = await Promise.all([
      context.fanOut(
        weeks.filter(({ trips }) => trips.length > 0),
        async (week, branch) => (await branch.step(branch.demand.buildRidePanel, { layout, week })).panel,
      ),
      survey.length > 0 ? step(context.demand.allocatePickUps, { market, survey }) : undefined,
      inputs['weather'] && step(ingestion.readRain, { source: source('weather'), accounts: ofTrips }),
    ]);
    const markets = { market, panels, allocation: allocated?.allocation ?? '', rain: wet?.rain ?? '' };
    const { report, estimated, tastes } = await step(context.demand.estimateRideHail, { markets, assumptions });
    if (!estimated) return { demand: report };
    const tables = {
      transit: transit?.table ?? '',
      taxiWaits: taxiWaits?.table ?? '',
      marketSize: marketSizes?.table ?? '',
    };
    const [counts, welfare, splits] = await Promise.all([
      step(context.demand.checkRideCounts, { markets, assumptions }),
      tastes
        ? step(context.demand.valueRideHail, { markets, assumptions, tastes, ...tables, scenario, seed: study.seed })
        : undefined,
      context.fanOut(
        robustness ? plan.splits : [],
        async (split, branch) =>
          (await branch.step(branch.demand.splitRideHail, { markets, assumptions, split })).report,
      ),
    ]);
    return { demand: report, countCheck: counts.report, welfare: welfare?.report, splits };
  };
  const [evidence, modelled] = await Promise.all([
    step(context.demand.describeRideHail, { layout, accounts: usable.map(({ account }) => account), weeks }),
    market ? model() : {},
  ]);

  const gathered = await step(
    context.demand.reportRideHail,
    ReportRideHailRequest.create({ plan: plan.report, evidence: evidence.report, ...modelled }),
  );
  const report = await context.read<RideHailReport>(gathered.report);
  const tables = Object.keys(gathered.tables)
    .sort()
    .map(async (name) => [name, await csvOf(context, gathered.tables[name])]);
  return {
    figures: report.figures,
    headline: headlineOf(report.figures),
    report,
    files: Object.fromEntries(await Promise.all(tables)),
  };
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
  };
  return Object.fromEntries(
    Object.entries(figures).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}
