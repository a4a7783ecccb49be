import { planForReport, overlapShare, type MeasuredScheme, type Prices } from '@modeshare/bike-lanes';
import { attributeIn, type Scheme } from '@modeshare/city';
import type { CorridorRow, PlanReport } from '@modeshare/contracts';
import { assertInput, hadEffect } from '@modeshare/diagnostics';
import type { Artifact } from '@modeshare/service';
import type { Source, STUDIES } from '@modeshare/studies';
import type { OutputsOf, RequestOf, Steps } from '../../services.js';
import type { ModelledCity } from '../city.js';
import { csvFiles, type StudyContext, type StudyResult } from '../study.js';

type Evaluate = (typeof STUDIES)['evaluate'];
/** What plan and evaluate share. */
export type LanesContext = StudyContext<
  Omit<Evaluate['inputs'], 'lanes'>,
  Omit<Evaluate['settings'], 'dispersion' | 'cost'>
>;

/** At most. Each job first loads the model and the scheme's equilibrium. */
const CORRIDORS_A_JOB = 30;

export type SchemeRequest = RequestOf<Steps['equilibrium']['testLanes']> & { scheme: Artifact<Scheme> };

export interface Effects extends Pick<
  OutputsOf<Steps['equilibrium']['evaluate']>,
  'lines' | 'editsOfLines' | 'onStreets' | 'impacts' | 'pupils' | 'potential'
> {
  files: StudyResult['files'];
  report: Omit<PlanReport, 'attribution'>;
  parts: MeasuredScheme[];
}

export interface Described extends Pick<Effects, 'report' | 'files'> {
  lines: RequestOf<Steps['ingestion']['writeGeoPackage']>['features'];
}

export async function lanesIn(
  { ingestion, equilibrium }: Steps,
  model: SchemeRequest['model'],
  source: Source,
): Promise<SchemeRequest['scheme']> {
  return equilibrium.matchLanes({ model, layer: await ingestion.readScheme({ source }) });
}

/** Attributes come from a file of their own, or else the traits, or else the zones. */
export async function groupZones(
  { inputs, settings, ingestion, equilibrium, notify }: LanesContext,
  { model, trips }: ModelledCity,
): Promise<SchemeRequest['grouping']> {
  const { by, group } = settings;
  const names = [...by, ...(group ? [attributeIn(group)] : [])];
  const source = inputs.attributes ?? (names.length > 0 ? (inputs.traits ?? inputs.zones) : undefined);
  assertInput(
    source || names.length === 0,
    "--by and --group need the zones' attributes: give them with --attributes.",
  );
  if (!source) return undefined;
  notify([hadEffect(source.role)]);
  return equilibrium.groupZones({
    model,
    attributes: await ingestion.readAttributes({ source, trips, names }),
    rule: group,
  });
}

export async function effectsOf(
  context: LanesContext,
  { prices, ...trial }: SchemeRequest & { prices?: Artifact<Prices> },
): Promise<Effects> {
  const { inputs, settings, store, equilibrium, ingestion } = context;
  const { model, scheme, grouping, dispersion } = trial;
  const streetNames = settings.street;
  const effects = await equilibrium.evaluate({ model, scheme, grouping, streetNames, dispersion, prices });
  const [report, parts] = await Promise.all([store.read(effects.report), store.read(effects.parts)]);
  const corridors = dispersion ? [] : parts.map((part) => part.scheme);
  const [losses, streets, csv] = await Promise.all([
    weighCorridors(context, { model, solved: effects.solved }, corridors),
    ingestion.writeStreets({ table: effects.tables['streets.csv'], lines: effects.streetLines }),
    csvFiles(context, effects.tables),
  ]);
  losses.forEach((without, c) => (report.corridors[c].without = without));
  if (inputs.compare) {
    const both = [scheme, await lanesIn(context, model, inputs.compare)];
    const [own, other] = await Promise.all(
      both.map(async (some) => store.read(await equilibrium.testLanes({ ...trial, scheme: some }))),
    );
    report.comparison = {
      own: planForReport(own),
      other: planForReport(other),
      sharedKm: own.lengthKm * overlapShare(parts, other.scheme),
    };
  }
  return { ...effects, files: { ...csv, 'streets.gpkg': streets }, report, parts };
}

async function weighCorridors(
  context: LanesContext,
  whole: Omit<RequestOf<Steps['equilibrium']['weighCorridors']>, 'parts'>,
  parts: Scheme[],
): Promise<CorridorRow['without'][]> {
  const { store } = context;
  const jobs = Math.ceil(parts.length / CORRIDORS_A_JOB);
  const batches = Array.from({ length: jobs }, (_, k) =>
    parts.slice((k * parts.length) / jobs, ((k + 1) * parts.length) / jobs),
  );
  const losses = await context.fanOut(batches, async (some, branch) =>
    store.read(await branch.equilibrium.weighCorridors({ ...whole, parts: await store.write(some) })),
  );
  return losses.flat();
}
