import { RideWeek, TripGrouping } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import type { Published, Sales } from '@modeshare/price-index';
import type { RecordAccount, RideRecords } from '@modeshare/ride-hail';
import { tableOf, type Step, type Values } from '@modeshare/service';
import type * as rpc from '@modeshare/contracts';
import * as model from '@modeshare/price-index';

export const tallyTrips: Step<rpc.TallyTripsRequest, rpc.TallyTripsResponse> = {
  async run({ week: { week, trips, quotes } = RideWeek.create(), grouping = TripGrouping.create() }, { store }) {
    const samples = await Promise.all(
      trips.map(async ({ artifact, rate }) => ({ records: await store.read<RideRecords>(artifact), rate })),
    );
    const quoted = await readAll<RideRecords>(
      store,
      quotes.map(({ artifact }) => artifact),
    );
    return { tally: await store.write(model.tallyWeek(week, samples, quoted, model.groupingOf(grouping))) };
  },
};

export const buildPanels: Step<rpc.BuildPanelsRequest, rpc.BuildPanelsResponse> = {
  check: ({ sales, tallies }) => assertInput(sales || tallies.length > 0, 'There are no sales, and no trips.'),

  async run({ settings = {}, grouping = TripGrouping.create(), ...request }, { store, notify }) {
    const {
      sales,
      records,
      notices = [],
    } = request.sales
      ? { sales: await store.read<Sales>(request.sales) }
      : model.salesOfTrips(
          await readAll(store, request.tallies),
          model.groupingOf(grouping),
          (await readAll<RecordAccount>(store, request.accounts)).map(({ leftOut }) => leftOut),
        );
    const { panels, methods, data, ...prepared } = model.prepare(sales, model.settingsOf(settings), records);
    notify([...notices, ...prepared.notices]);
    const complete = methods.includes('learning') ? panels.map(model.completeRows) : [];
    return {
      panels: await Promise.all(panels.map((panel) => store.write(panel))),
      completePanels: await Promise.all(complete.map((panel) => store.write(panel))),
      methods,
      report: await store.write({ isDated: sales.isDated, data }),
    };
  },
};

export const indexBlock: Step<rpc.IndexBlockRequest, rpc.IndexBlockResponse> = {
  async run({ panel, settings = {}, seed, learned, learningReport }, { store, notify }) {
    const { block, notices } = model.indexBlock(
      await store.read(panel),
      model.settingsOf(settings),
      seed,
      await store.readIfGiven(learned),
    );
    notify(notices);
    return { indexes: await store.write({ ...block, learning: await store.readIfGiven(learningReport) }) };
  },
};

export const publishIndexes: Step<rpc.PublishIndexesRequest, rpc.PublishIndexesResponse> = {
  check: ({ blocks }) => assertInput(blocks.length > 0, 'There are no indexes to publish.'),

  async run({ panelsReport, blocks, published, earlierPanels, panels, settings = {} }, { store, notify }) {
    const computed: model.Computed = {
      ...(await store.read<Omit<model.Computed, 'blocks'>>(panelsReport)),
      blocks: await readAll(store, blocks),
    };
    const values = await store.readIfGiven<Published>(published);
    const revised =
      values && earlierPanels.length > 0
        ? model.reasonToRevise(values, await readAll(store, earlierPanels), await readAll(store, panels))
        : undefined;
    const { report, rows, notices } = model.publish(computed, model.settingsOf(settings), revised ? undefined : values);
    notify(revised ? [revised, ...notices] : notices);
    return { report: await store.write(report), table: await store.writeTable(tableOf(rows)) };
  },
};

function readAll<T>(store: Values, ids: string[]): Promise<T[]> {
  return Promise.all(ids.map((id) => store.read<T>(id)));
}
