import type { LearningFigures } from '@modeshare/contracts';
import type { FileSummary, RideRecords } from '@modeshare/ride-hail';
import { step, tableOf, type Artifact } from '@modeshare/service';
import type { WeekOfRecords } from '@modeshare/studies';
import * as model from '@modeshare/price-index';

type Choices = { choices: Parameters<typeof model.settingsOf>[0] };
type Grouping = { grouping: Parameters<typeof model.groupingOf>[0] };

export const tallyTrips = step(
  async (
    { week: { week, trips, quotes }, grouping }: Grouping & { week: WeekOfRecords<Artifact<RideRecords>> },
    { store },
  ) => {
    const samples = await Promise.all(
      trips.map(async ({ artifact, rate = 0 }) => ({ records: await store.read(artifact), rate })),
    );
    const quoted = await store.readAll(quotes.map(({ artifact }) => artifact));
    return store.write(model.tallyWeek(week, samples, quoted, model.groupingOf(grouping)));
  },
);

interface Tallied extends Grouping {
  tallies: Artifact<model.Tally>[];
  accounts: Artifact<FileSummary>[];
}

/** By block: its panel, and for the learning model the rows of it that have every characteristic. */
export const buildPanels = step(
  async ({ from, choices }: Choices & { from: Artifact<model.Sales> | Tallied }, { store, notify }) => {
    const {
      sales,
      records,
      notices = [],
    } = typeof from === 'string'
      ? { sales: await store.read(from) }
      : model.salesOfTrips(
          await store.readAll(from.tallies),
          model.groupingOf(from.grouping),
          (await store.readAll(from.accounts)).map(({ leftOut }) => leftOut),
        );
    const { panels, methods, data, ...prepared } = model.prepare(sales, model.settingsOf(choices), records);
    notify([...notices, ...prepared.notices]);
    const complete = methods.includes('learning') ? panels.map(model.completeRows) : [];
    return {
      panels: await Promise.all(panels.map((panel) => store.write(panel))),
      completePanels: await Promise.all(complete.map((panel) => store.write(panel))),
      methods,
      description: await store.write({ isDated: sales.isDated, data }),
    };
  },
);

interface BlockRequest extends Choices {
  panel: Artifact<model.PricePanel>;
  learned?: Artifact<model.LearnedQuality>;
  learning?: Artifact<LearningFigures>;
  seed: number;
}

export const indexBlock = step(async ({ panel, choices, seed, learned, learning }: BlockRequest, { store, notify }) => {
  const settings = model.settingsOf(choices);
  const { block, notices } = model.indexBlock(await store.read(panel), settings, seed, await store.read(learned));
  notify(notices);
  return store.write({ ...block, learning: await store.read(learning) });
});

interface PublishRequest extends Choices {
  description: Artifact<Omit<model.Computed, 'blocks'>>;
  blocks: Artifact<model.Computed['blocks'][number]>[];
  panels: Artifact<model.PricePanel>[];
  published?: Artifact<model.Published>;
  /** Those that the published values came from. With these, the values stay only if their periods' rows are the same. */
  earlierPanels?: Artifact<model.PricePanel>[];
}

export const publishIndexes = step(async ({ earlierPanels, ...request }: PublishRequest, { store, notify }) => {
  const computed = { ...(await store.read(request.description)), blocks: await store.readAll(request.blocks) };
  const values = await store.read(request.published);
  const revised =
    values &&
    earlierPanels &&
    model.reasonToRevise(values, await store.readAll(earlierPanels), await store.readAll(request.panels));
  const { report, rows, notices } = model.publish(
    computed,
    model.settingsOf(request.choices),
    revised ? undefined : values,
  );
  notify(revised ? [revised, ...notices] : notices);
  return { report: await store.write(report), table: await store.writeTable(tableOf(rows)) };
});
