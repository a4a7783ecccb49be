import type * as rpc from '@modeshare/contracts';
import { assertInput, InputError, warning } from '@modeshare/diagnostics';
import type { RecordAccount } from '@modeshare/ride-hail';
import type { Step, Values } from '@modeshare/service';
import { tablesOf } from './tables.js';
import * as model from '@modeshare/ride-hail';

export const planRideHail: Step<rpc.PlanRideHailRequest, rpc.PlanRideHailResponse> = {
  check({ settings, assumptions }) {
    model.assumptionsOf(assumptions);
    model.blocksOf(settings?.blocks ?? {});
  },

  async run({ settings, assumptions, ...request }, { store, notify }) {
    const accounts: model.RatedAccount[] = [];
    for (const { artifact, rate } of request.accounts)
      accounts.push({ ...(await store.read<RecordAccount>(artifact)), sampleRate: rate || undefined });
    const choices = { reference: '', blocks: {}, luxury: [], large: [], ...settings, assumptions };
    const { layout, setting, competitors, notices, ...report } = model.planStudy(
      accounts,
      { zones: await store.readIfGiven(request.zones), areas: await store.readIfGiven(request.areas) },
      choices,
    );
    notify(notices);
    return {
      layout: await store.write(layout),
      market: competitors ? await store.write({ setting, competitors }) : '',
      report: await store.write(report),
      pooled: report.overview.pooled,
      splits: [...model.SPLITS],
    };
  },
};

export const describeRideHail: Step<rpc.DescribeRideHailRequest, rpc.DescribeRideHailResponse> = {
  async run({ accounts, layout, weeks }, { store, progress }) {
    const gatherer = new model.EvidenceGatherer(
      await Promise.all(accounts.map((id) => store.read<RecordAccount>(id))),
      await store.read(layout),
    );
    for (const [w, week] of weeks.entries()) {
      progress(`week ${w + 1} of ${weeks.length}`);
      gatherer.addWeek(week.week, await recordsOf(week, store));
    }
    return { report: await store.write(gatherer.finish()) };
  },
};

export const buildRidePanel: Step<rpc.BuildRidePanelRequest, rpc.BuildRidePanelResponse> = {
  async run({ layout, week }, { store }) {
    assertInput(week, 'There is no week to build.');
    return {
      panel: await store.write(model.buildPanel(week.week, await recordsOf(week, store), await store.read(layout))),
    };
  },
};

export const allocatePickUps: Step<rpc.AllocatePickUpsRequest, rpc.AllocatePickUpsResponse> = {
  async run({ market, survey }, { store }) {
    const { setting } = await store.read<model.Markets>(market);
    return { allocation: await store.write(model.allocate(await piecesOf(survey, store), setting)) };
  },
};

export const estimateRideHail: Step<rpc.EstimateRideHailRequest, rpc.EstimateRideHailResponse> = {
  async run({ markets, assumptions }, { store, notify, progress }) {
    const { tastes, notices, ...report } = model.estimateDemand(
      await marketsOf(markets, store),
      model.assumptionsOf(assumptions),
      progress,
    );
    notify(notices);
    return {
      report: await store.write(report),
      estimated: Boolean(report.demand),
      tastes: tastes ? await store.write(tastes) : '',
    };
  },
};

export const checkRideCounts: Step<rpc.CheckRideCountsRequest, rpc.CheckRideCountsResponse> = {
  async run(request, { store, notify }) {
    const markets = await marketsOf(request.markets, store);
    try {
      return { report: await store.write(model.checkCounts(markets, model.assumptionsOf(request.assumptions))) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notify([warning('count-check', `The count model could not be fitted. ${error.message}`)]);
      return { report: '' };
    }
  },
};

export const splitRideHail: Step<rpc.SplitRideHailRequest, rpc.SplitRideHailResponse> = {
  check({ split }) {
    assertInput(
      model.SPLITS.some((one) => one === split),
      `There is no split "${split}".`,
    );
  },

  async run({ markets, assumptions, split }, { store }) {
    return {
      report: await store.write(
        model.estimateSplit(await marketsOf(markets, store), model.assumptionsOf(assumptions), split),
      ),
    };
  },
};

export const valueRideHail: Step<rpc.ValueRideHailRequest, rpc.ValueRideHailResponse> = {
  async run({ markets, tastes, scenario, seed, ...request }, { store, notify }) {
    const { notices, ...report } = model.welfareOf(await marketsOf(markets, store), await store.read(tastes), {
      transit: await store.readIfGiven(request.transit),
      taxiWaits: await store.readIfGiven(request.taxiWaits),
      marketSize: await store.readIfGiven(request.marketSize),
      assumptions: model.assumptionsOf(request.assumptions),
      scenario: Object.values(scenario ?? {}).some(Boolean) ? scenario : undefined,
      seed,
    });
    notify(notices);
    return { report: await store.write(report) };
  },
};

export const reportRideHail: Step<rpc.ReportRideHailRequest, rpc.ReportRideHailResponse> = {
  async run(request, { store }) {
    const report = model.reportOf({
      plan: await store.read(request.plan),
      evidence: await store.read(request.evidence),
      estimation: await store.readIfGiven(request.demand),
      countCheck: await store.readIfGiven(request.countCheck),
      robustness: await Promise.all(request.splits.map((id) => store.read<rpc.SplitRow>(id))),
      welfare: await store.readIfGiven(request.welfare),
    });
    const tables: Record<string, string> = {};
    for (const [name, table] of tablesOf(report)) tables[name] = await store.writeTable(table);
    return { report: await store.write(report), tables };
  },
};

async function piecesOf(samples: rpc.RideSample[], store: Values): Promise<model.Piece[]> {
  const pieces: model.Piece[] = [];
  for (const { artifact, rate } of samples)
    pieces.push({ records: await store.read(artifact), weight: 1 / (rate || 1) });
  return pieces;
}

async function recordsOf(
  { trips, quotes }: rpc.RideWeek,
  store: Values,
): Promise<{ trips: model.Piece[]; quotes: model.Piece[] }> {
  return { trips: await piecesOf(trips, store), quotes: await piecesOf(quotes, store) };
}

async function marketsOf(markets: rpc.RideMarkets | undefined, store: Values): Promise<model.Markets> {
  assertInput(markets?.panels.length, 'There are no markets.');
  const panels: model.Panel[] = [];
  for (const panel of markets.panels) panels.push(await store.read(panel));
  const { setting, competitors } = await store.read<model.Markets>(markets.market);
  return {
    setting,
    competitors,
    panels,
    allocation: await store.readIfGiven(markets.allocation),
    rain: await store.readIfGiven(markets.rain),
  };
}
