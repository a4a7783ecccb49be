import type { SplitRow } from '@modeshare/contracts';
import { assertInput, warning } from '@modeshare/diagnostics';
import { step, type Artifact, type TableArtifact, type Values } from '@modeshare/service';
import type { Sample, WeekOfRecords } from '@modeshare/studies';
import { tablesOf } from './tables.js';
import * as model from '@modeshare/ride-hail';

type Assumed = { assume: Record<string, number> };
type Market = Artifact<Pick<model.Markets, 'definition' | 'competitors'>>;
type Week = WeekOfRecords<Artifact<model.RideRecords>>;
type Layout = Artifact<model.PanelLayout>;
type Report = Parameters<typeof model.reportOf>[0];

interface InMarkets extends Assumed {
  isPaper: boolean;
  market: Market;
  panels: Artifact<model.Panel>[];
  allocation?: Artifact<NonNullable<model.Markets['allocation']>>;
  rain?: Artifact<NonNullable<model.Markets['rain']>>;
}

interface PlanRequest extends Assumed {
  accounts: Sample<Artifact<model.FileSummary>>[];
  zones?: Artifact<model.RideZone[]>;
  areas?: Artifact<model.RideZone[]>;
  fees?: Artifact<model.FeeRow[]>;
  choices: Omit<Parameters<typeof model.designStudy>[2], 'assumptions'>;
}

/** The layout is all that a panel depends on. There is no market where demand cannot be estimated. */
export const planRideHail = step(async ({ choices, assume, ...request }: PlanRequest, { store, notify }) => {
  const accounts: model.SampledFileSummary[] = [];
  for (const { artifact, rate } of request.accounts)
    accounts.push({ ...(await store.read(artifact)), sampleRate: rate });
  const { layout, definition, competitors, fees, notices, ...plan } = model.designStudy(
    accounts,
    {
      zones: await store.read(request.zones),
      areas: await store.read(request.areas),
      fees: await store.read(request.fees),
    },
    { ...choices, assumptions: assume },
  );
  notify(notices);
  return {
    layout: await store.write(layout),
    market: competitors && (await store.write({ definition, competitors })),
    fees: fees && (await store.write(fees)),
    plan: await store.write(plan),
    isPooled: plan.overview.pooled,
  };
});

export const describeRideHail = step(
  async (request: { layout: Layout; accounts: Artifact<model.FileSummary>[]; weeks: Week[] }, { store, progress }) => {
    const gatherer = new model.EvidenceGatherer(
      await store.readAll(request.accounts),
      await store.read(request.layout),
    );
    for (const [w, week] of request.weeks.entries()) {
      progress(`week ${w + 1} of ${request.weeks.length}`);
      gatherer.addWeek(week.week, await recordsOf(week, store));
    }
    return store.write(gatherer.finish());
  },
);

export const buildRidePanel = step(async ({ layout, week }: { layout: Layout; week: Week }, { store }) =>
  store.write(model.buildPanel(week.week, await recordsOf(week, store), await store.read(layout))),
);

export const allocatePickUps = step(
  async ({ market, survey, panels }: Pick<InMarkets, 'market' | 'panels'> & { survey: Week['trips'] }, { store }) =>
    store.write(
      model.allocate(await piecesOf(survey, store), (await store.read(market)).definition, await store.readAll(panels)),
    ),
);

/** There are tastes only where riders are seen to dislike both fares and waits. */
export const estimateRideHail = step(async (request: InMarkets, { store, notify, progress }) => {
  const markets = await marketsOf(request, store);
  const { tastes, notices, ...estimation } = model.estimateDemand(
    markets,
    { ...model.assumptionsOf(request.assume), isPaper: request.isPaper },
    progress,
  );
  notify(notices);
  return {
    estimation: await store.write(estimation),
    isEstimated: estimation.demand !== undefined,
    tastes: tastes && (await store.write(tastes)),
  };
});

export const splitRideHail = step(async (request: InMarkets & { split: string }, { store }) =>
  store.write(model.estimateSplit(await marketsOf(request, store), model.assumptionsOf(request.assume), request.split)),
);

interface WelfareRequest
  extends InMarkets, Partial<Record<'transit' | 'taxiWaits' | 'marketSizes', Artifact<model.ZoneTable>>> {
  tastes: Artifact<model.Tastes>;
  scenario?: Parameters<typeof model.welfareOf>[2]['scenario'];
  fees?: Artifact<model.FeeRule[]>;
  seed: number;
}

export const valueRideHail = step(async (request: WelfareRequest, { store, notify }) => {
  const { notices, ...welfare } = model.welfareOf(await marketsOf(request, store), await store.read(request.tastes), {
    transit: await store.read(request.transit),
    taxiWaits: await store.read(request.taxiWaits),
    marketSize: await store.read(request.marketSizes),
    assumptions: model.assumptionsOf(request.assume),
    scenario: request.scenario,
    fees: await store.read(request.fees),
    seed: request.seed,
    isPaper: request.isPaper,
  });
  notify(notices);
  return store.write(welfare);
});

type ReportRequest = { [Part in keyof Omit<Report, 'robustness'>]: Artifact<NonNullable<Report[Part]>> } & {
  splits?: Artifact<SplitRow>[];
  hasScenario: boolean;
};

export const reportRideHail = step(async (request: ReportRequest, { store, notify }) => {
  const report = model.reportOf(
    {
      plan: await store.read(request.plan),
      evidence: await store.read(request.evidence),
      estimation: await store.read(request.estimation),
      robustness: await store.readAll(request.splits ?? []),
      welfare: await store.read(request.welfare),
    },
    request.hasScenario,
  );
  const unmet = report.figures.missing.filter(({ output }) => output === model.SCENARIO);
  notify(unmet.map(({ needs }) => warning('scenario-not-run', `Your scenario was not run. It needs ${needs}.`)));
  const tables: Record<string, TableArtifact> = {};
  for (const [name, table] of tablesOf(report)) tables[name] = await store.writeTable(table);
  return { report: await store.write(report), tables };
});

async function piecesOf(samples: Week['trips'], store: Values): Promise<model.WeightedRecords[]> {
  const pieces: model.WeightedRecords[] = [];
  for (const { artifact, rate = 1 } of samples) pieces.push({ records: await store.read(artifact), weight: 1 / rate });
  return pieces;
}

async function recordsOf(
  { trips, quotes }: Week,
  store: Values,
): Promise<Record<'trips' | 'quotes', model.WeightedRecords[]>> {
  return { trips: await piecesOf(trips, store), quotes: await piecesOf(quotes, store) };
}

async function marketsOf({ market, panels, allocation, rain }: InMarkets, store: Values): Promise<model.Markets> {
  assertInput(panels.length > 0, 'There are no markets.');
  return {
    ...(await store.read(market)),
    panels: await store.readAll(panels),
    allocation: await store.read(allocation),
    rain: await store.read(rain),
  };
}
