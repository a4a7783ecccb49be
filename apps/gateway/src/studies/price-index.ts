import { IndexStudy, type Study } from '@modeshare/contracts';
import { assertInput, assumptionRows, noEffect } from '@modeshare/diagnostics';
import { ASSUMPTIONS, assumptionsOf } from '@modeshare/learning';
import { groupingOf, settingsOf } from '@modeshare/price-index';
import { STUDIES, type Source } from '@modeshare/studies';
import { failureOf } from '../runs/failure.js';
import type { OutputsOf, RequestOf, Steps } from '../services.js';
import { readFiles, weeksOf } from './ride-hail-files.js';
import { csvFiles, type Context, type StudyResult } from './study.js';

const TABLE = 'indexes.csv';

type Panels = OutputsOf<Steps['indexer']['buildPanels']>;
type PanelsRequest = RequestOf<Steps['indexer']['buildPanels']>;

export async function priceIndex(context: Context<'index'>): Promise<StudyResult> {
  const { settings, given, store, ingestion, indexer } = context;
  const { seed } = settings;
  const { isPaper } = settingsOf(choicesIn(context));
  assumptionsOf(given.assume ?? {});
  const { panels, completePanels, methods, description } = await buildPanels(context);
  const choices = { ...choicesIn(context), methods: isPaper ? [...methods, 'paper'] : methods };
  const blocks = await context.fanOut([...panels.keys()], async (b, branch) => {
    const learning =
      completePanels[b] &&
      (await branch.demand.estimateLearning({
        panel: completePanels[b],
        reference: settings.reference,
        marketSize: settings.marketSize,
        assume: settings.assume,
        likelihood: isPaper ? 'paper' : 'filter',
        seed,
      }));
    return branch.indexer.indexBlock({ panel: panels[b], choices, ...learning, seed });
  });
  const earlier = settings.revise ? undefined : await publishedSource(context);
  if (settings.revise && !context.inputs.published && !(await context.lastGoodRun()))
    context.notify([noEffect('revise', 'nothing has been published')]);
  const published = earlier && (await ingestion.readPublished({ source: earlier.source }));
  const result = await indexer.publishIndexes({
    description,
    blocks,
    panels,
    published,
    earlierPanels: earlier?.panels,
    choices,
  });

  const report = await store.read(result.report);
  const { figures } = report;
  figures.published &&= { ...figures.published, run: earlier?.run };
  if (figures.blocks.some(({ learning }) => learning))
    figures.assumptions = assumptionRows(ASSUMPTIONS, settings.assume).filter(
      ({ name }) => isPaper || !['kernel', 'simulations'].includes(name),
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
    files: await csvFiles(context, { [TABLE]: result.table }),
  };
}

function choicesIn({ settings: { method, chain, window, splice } }: Context<'index'>): PanelsRequest['choices'] {
  return { methods: method, chain, window, splice };
}

async function buildPanels(context: Context<'index'>): Promise<Panels> {
  const { inputs, settings, ingestion, indexer } = context;
  const { characteristics, pricing, period } = settings;
  const from = await (inputs.file
    ? ingestion.readSales({ source: inputs.file, characteristics, pricing, period })
    : tallyTrips(context));
  return indexer.buildPanels({ from, choices: choicesIn(context) });
}

/** Each week is a job of its own, so a new one is all that is tallied. */
async function tallyTrips(context: Context<'index'>): Promise<PanelsRequest['from']> {
  const { inputs, settings, store, ingestion } = context;
  const asked = { products: settings.products ?? '', period: settings.period ?? '', blocks: settings.block };
  // A slip in a time block should not wait for months of trips to be read.
  groupingOf(asked);
  const zones = inputs.zones && (await ingestion.readRideZones({ source: inputs.zones }));
  const files = await readFiles(context, inputs, {
    services: settings.service,
    sampleRates: settings.sampleRate,
    zones,
  });
  const accounts = files.filter(({ kind }) => kind === 'trips').map(({ account }) => account);
  const priced = (await store.readAll(accounts))
    .flatMap(({ services }) => services)
    .filter(({ measures }) => measures.fare.known > 0);
  const grouping = {
    ...asked,
    products: asked.products || (new Set(priced.map(({ name }) => name)).size > 1 ? 'mode' : 'pair'),
  };
  const tallies = await context.fanOut(
    weeksOf(files).filter(({ trips }) => trips.length > 0),
    (week, branch) => branch.indexer.tallyTrips({ week, grouping }),
  );
  assertInput(tallies.length > 0, 'There are no trips to make prices from.');
  return { tallies, accounts, grouping };
}

/** The values that the user gave; or else those of a registered study's last run of the same series, with the panels that they came from. */
async function publishedSource(
  context: Context<'index'>,
): Promise<{ source: Source; run?: string; panels?: Panels['panels'] } | undefined> {
  const { study, inputs, lastGoodRun } = context;
  if (inputs.published) return { source: inputs.published };
  const last = await lastGoodRun();
  const files = last?.files.filter(({ name }) => name === TABLE) ?? [];
  if (!last?.study || files.length === 0 || seriesOf(last.study) !== seriesOf(study)) return undefined;
  const earlier = await buildPanels(context.as(STUDIES.index, last.study)).catch((error) => {
    // A later release may refuse what that run read, and the new data are not to be rejected for it.
    if (failureOf(error).badInput) return undefined;
    throw error;
  });
  return earlier && { source: { role: '', parts: [files], options: {} }, run: last.id, panels: earlier.panels };
}

/** What makes two runs' indexes the same series. A request of an earlier release may have the spaces of "fisher, geks". */
export function seriesOf({ kind, readOptions, assumptions, settings }: Study): string {
  const own =
    kind?.$case === 'index' && IndexStudy.toJSON({ ...kind.value, revise: false, services: {}, sampleRates: {} });
  const trimmed = (_: string, value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);
  return JSON.stringify([own, readOptions?.columns, assumptions, settings], trimmed);
}
