import {
  IndexSettings,
  IndexStudy,
  TripGrouping,
  type BuildPanelsRequest,
  type BuildPanelsResponse,
  type IndexReport,
  type Source,
} from '@modeshare/contracts';
import { assertInput, assumptionRows, note, type Notice } from '@modeshare/diagnostics';
import { ASSUMPTIONS, assumptionsOf } from '@modeshare/learning';
import { groupingOf, METHODS, settingsOf } from '@modeshare/price-index';
import type { RecordAccount } from '@modeshare/ride-hail';
import { failureOf } from '../runs/failure.js';
import { readFiles, weeksOf } from './ride-hail-files.js';
import { csvOf, type StudyContext, type StudyResult } from './study.js';

const TABLE = 'indexes.csv';

export async function priceIndex(context: StudyContext, given: IndexStudy): Promise<StudyResult> {
  const { study, step, read, ingestion, indexer } = context;
  const { inputs, assumptions, seed } = study;
  const { settings: asked = IndexSettings.create(), grouping = TripGrouping.create(), reference, marketSize } = given;
  const simulated = settingsOf(asked).likelihood === 'paper';
  groupingOf(grouping);
  assumptionsOf(assumptions);
  assertInput(!inputs['file'] !== !inputs['trips'], 'Give a table of prices and quantities, or --trips, and not both.');

  const { panels, completePanels, methods, report: panelsReport } = await buildPanels(context, given);
  if (!methods.includes('learning')) context.notify(idleWithoutLearning(given, assumptions));
  const settings = { ...asked, methods };
  const blocks = await context.fanOut([...panels.keys()], async (b, branch) => {
    const { learned = '', report = '' } = completePanels[b]
      ? await branch.step(branch.demand.estimateLearning, {
          panel: completePanels[b],
          reference,
          market: marketSize,
          simulated,
          assumptions,
          seed,
        })
      : {};
    return (
      await branch.step(branch.indexer.indexBlock, {
        panel: panels[b],
        settings,
        learned,
        learningReport: report,
        seed,
      })
    ).indexes;
  });

  const earlier = given.revise ? undefined : await publishedSource(context);
  const { published = '' } = earlier
    ? await step(ingestion.readPublished, { source: earlier.source, methods: [...METHODS] })
    : {};
  const { table, ...result } = await step(indexer.publishIndexes, {
    panelsReport,
    blocks,
    published,
    earlierPanels: earlier?.panels ?? [],
    panels,
    settings,
  });
  const report = await read<IndexReport>(result.report);
  const { figures } = report;
  figures.published &&= { ...figures.published, run: earlier?.run };
  if (figures.blocks.some(({ learning }) => learning))
    figures.assumptions = assumptionRows(ASSUMPTIONS, assumptions).filter(
      ({ name }) => simulated || !['kernel', 'simulations'].includes(name),
    );
  return {
    figures,
    headline: Object.fromEntries(
      Object.entries(figures.indexes).flatMap(([method, values]) => [
        [`indexes.${method}.last`, values[values.length - 1]],
        [`growth.${method}.estimate`, figures.growth[method].estimate],
      ]),
    ),
    report,
    files: { [TABLE]: await csvOf(context, table) },
  };
}

function idleWithoutLearning({ reference, marketSize }: IndexStudy, assumptions: Record<string, number>): Notice[] {
  const flags = { reference, 'market-size': marketSize, assume: Object.keys(assumptions).length };
  return Object.entries(flags).flatMap(([flag, value]) =>
    value ? [note(`${flag}-unused`, `--${flag} changes only the learning index.`)] : [],
  );
}

async function buildPanels(context: StudyContext, given: IndexStudy): Promise<BuildPanelsResponse> {
  const { settings = IndexSettings.create(), grouping = TripGrouping.create() } = given;
  const sales = await (context.study.inputs['file'] ? readTable : tallyTrips)(context, given, grouping);
  return context.step(context.indexer.buildPanels, { sales: '', tallies: [], accounts: [], ...sales, settings });
}

async function readTable(
  { step, source, ingestion }: StudyContext,
  given: IndexStudy,
  grouping: TripGrouping,
): Promise<Partial<BuildPanelsRequest>> {
  const ofTrips = [grouping.products, ...[grouping.blocks, given.services, given.sampleRates].flatMap(Object.keys)];
  assertInput(
    !ofTrips.some(Boolean),
    '--products, --block, --service and --sample-rate are for --trips. A table names its own products and blocks.',
  );
  const { characteristics, pricing } = given;
  return {
    sales: (
      await step(ingestion.readSales, { source: source('file'), characteristics, pricing, period: grouping.period })
    ).sales,
  };
}

/** Each week is a job of its own, so a new one is all that is tallied. */
async function tallyTrips(
  context: StudyContext,
  given: IndexStudy,
  asked: TripGrouping,
): Promise<Partial<BuildPanelsRequest>> {
  const { study, step, source, ingestion } = context;
  assertInput(
    given.characteristics.length + given.pricing.length === 0,
    '--characteristics and --pricing name the columns of a table. Trips have their own.',
  );
  const { zones = '' } = study.inputs['zones'] ? await step(ingestion.readRideZones, { source: source('zones') }) : {};
  const files = await readFiles(context, { ...given, pickupZones: {} }, zones);
  const accounts = files.filter(({ kind }) => kind === 'trips').map(({ account }) => account);
  const priced = (await Promise.all(accounts.map((id) => context.read<RecordAccount>(id))))
    .flatMap(({ services }) => services)
    .filter(({ measures }) => measures.fare.known > 0);
  const grouping = {
    ...asked,
    products: asked.products || (new Set(priced.map(({ name }) => name)).size > 1 ? 'mode' : 'pair'),
  };
  const tallies = await context.fanOut(
    weeksOf(files).filter(({ trips }) => trips.length > 0),
    async (week, branch) => (await branch.step(branch.indexer.tallyTrips, { week, grouping })).tally,
  );
  return { tallies, accounts, grouping };
}

/** The values that the user gave; or else those of a registered study's last run of the same series, with the panels that they came from. */
async function publishedSource({
  study,
  source,
  lastGoodRun,
  forStudy,
}: StudyContext): Promise<{ source: Source; run?: string; panels?: string[] } | undefined> {
  if (study.inputs['published']) return { source: source('published') };
  const last = await lastGoodRun();
  const seriesOf = ({ kind, readOptions, assumptions } = study): string =>
    JSON.stringify([
      kind?.$case === 'index' && IndexStudy.toJSON({ ...kind.value, revise: false, services: {}, sampleRates: {} }),
      readOptions?.columns,
      assumptions,
    ]);
  const files = last?.files.filter(({ name }) => name === TABLE) ?? [];
  if (last?.study?.kind?.$case !== 'index' || files.length === 0 || seriesOf(last.study) !== seriesOf(study))
    return undefined;
  const earlier = await buildPanels(forStudy(last.study), last.study.kind.value).catch((error) => {
    // A later release may refuse what that run read, and the new data are not to be rejected for it.
    if (failureOf(error).badInput) return undefined;
    throw error;
  });
  return earlier && { source: { files, appended: [], options: undefined }, run: last.id, panels: earlier.panels };
}
