import { planForReport, overlapShare, type MeasuredScheme } from '@modeshare/bike-lanes';
import { attributeIn, editedStreets, mergeSchemes } from '@modeshare/city';
import type { CorridorRow, PlanCase, PlanLimits, PlanReport } from '@modeshare/contracts';
import { assertInput, hadEffect } from '@modeshare/diagnostics';
import type { Source, STUDIES } from '@modeshare/studies';
import type { OutputsOf, RequestOf, Steps } from '../../services.js';
import { calibrationFigures } from '../calibration.js';
import type { ModelledCity, Validated } from '../city.js';
import { csvFiles, type StudyContext, type StudyResult } from '../study.js';
import { corridorTable, frontierTable } from './tables.js';

type Evaluate = (typeof STUDIES)['evaluate'];
/** What plan and evaluate share. */
export type LanesContext = StudyContext<Omit<Evaluate['inputs'], 'lanes'>, Omit<Evaluate['settings'], 'dispersion'>>;

/** At most. Each job first loads the model and the scheme's equilibrium. */
const CORRIDORS_A_JOB = 16;

export type SchemeRequest = RequestOf<Steps['equilibrium']['testLanes']>;

export interface Effects extends Pick<OutputsOf<Steps['equilibrium']['evaluate']>, 'lines'> {
  files: StudyResult['files'];
  report: Omit<PlanReport, 'attribution'>;
  parts: MeasuredScheme[];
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

export async function effectsOf(context: LanesContext, trial: SchemeRequest): Promise<Effects> {
  const { inputs, settings, store, equilibrium, ingestion } = context;
  const { model, scheme, grouping, dispersion } = trial;
  const effects = await equilibrium.evaluate({ model, scheme, grouping, streetNames: settings.street, dispersion });
  const [report, parts] = await Promise.all([store.read(effects.report), store.read(effects.parts)]);
  const [losses, streets, csv] = await Promise.all([
    dispersion ? [] : weighCorridors(context, { model, solved: effects.solved }, parts),
    ingestion.writeStreets({ table: effects.tables['streets.csv'], lines: effects.streetLines }),
    csvFiles(context, effects.tables),
  ]);
  losses.forEach((loss, c) => (report.corridors[c].without = loss));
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
  return { lines: effects.lines, files: { ...csv, 'streets.gpkg': streets }, report, parts };
}

async function weighCorridors(
  context: LanesContext,
  whole: Omit<RequestOf<Steps['equilibrium']['weighCorridors']>, 'parts'>,
  parts: MeasuredScheme[],
): Promise<CorridorRow['without'][]> {
  const { store } = context;
  const jobs = Math.ceil(parts.length / CORRIDORS_A_JOB);
  const batches = Array.from({ length: jobs }, (_, k) =>
    parts.slice((k * parts.length) / jobs, ((k + 1) * parts.length) / jobs).map((part) => part.scheme),
  );
  const losses = await context.fanOut(batches, async (some, branch) =>
    store.read(await branch.equilibrium.weighCorridors({ ...whole, parts: await store.write(some) })),
  );
  return losses.flat();
}

export async function resultOf(
  context: LanesContext,
  { validation, files, ...city }: ModelledCity & Validated,
  { report, parts, lines, files: ofEffects }: Effects,
  made: PlanCase,
  limits?: PlanLimits,
): Promise<StudyResult> {
  const { store, ingestion } = context;
  const calibration = city.estimated?.calibration;
  const planCase: PlanCase = { ...made, comparison: report.comparison };
  const phaseOf = new Map(
    made.phases?.flatMap(({ lanes }, k) => lanes.map((s): [number, number] => [s, k + 1])).reverse(),
  );
  const streets = editedStreets(mergeSchemes(parts.map(({ scheme }) => scheme)));
  const features = await store.write(
    (await store.read(lines)).map((line, k) => ({
      ...line,
      properties: { ...line.properties, phase: phaseOf.get(streets[k]) },
    })),
  );
  const [geojson, gpkg, csv] = await Promise.all([
    ingestion.writeGeojson({ features }),
    ingestion.writeGeoPackage({ features }),
    csvFiles(context, {
      'corridors.csv': await store.writeTable(corridorTable(report.corridors, made)),
      ...(made.frontier && made.frontier.length > 1 && { 'frontier.csv': await store.writeTable(frontierTable(made)) }),
    }),
  ]);
  const { figures, corridors, whoGains, diversion, buses, assumptions } = report;
  const { before, after, lengthKm, worstDelay } = figures;
  // Positions of streets mean nothing outside the report, and a cost with no currency only repeats the length.
  const reportOnly = limits?.currency ? ['lanes'] : ['lanes', 'cost'];
  return {
    headline: {
      'before.cyclists': before.cyclists,
      'after.cyclists': after.cyclists,
      'after.drivers': after.drivers,
      lengthKm,
      worstDelay,
    },
    figures: {
      ...limits,
      ...figures,
      corridors,
      whoGains,
      diversion,
      buses,
      validation: validation.figures,
      ...JSON.parse(JSON.stringify(planCase, (key, value) => (reportOnly.includes(key) ? undefined : value))),
      ...(calibration && calibrationFigures(calibration, assumptions)),
      assumptions,
    },
    report: {
      ...report,
      ...planCase,
      hasCommittedBase: city.model !== city.observed || undefined,
      limits,
      attribution: city.attribution,
      calibration,
      validation,
    },
    files: { ...files, 'plan.geojson': geojson, 'plan.gpkg': gpkg, ...ofEffects, ...csv },
  };
}
