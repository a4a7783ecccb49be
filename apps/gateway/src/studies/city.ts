import { checkOverrides, isOfRoutes, isOfWorks, type Preset } from '@modeshare/bike-lanes';
import { hasTreatments } from '@modeshare/city';
import type { ValidationReport } from '@modeshare/contracts';
import { assertInput, noEffect } from '@modeshare/diagnostics';
import type { RequestOf, Steps } from '../services.js';
import { estimateModel, type EstimatedModel } from './calibration.js';
import { readStreetsAndDemand, type Demand } from './demand.js';
import { readEvidence } from './evidence.js';
import { mostUsefulFile } from './most-useful-file.js';
import { csvFiles, type Context, type StudyResult } from './study.js';

type Earlier = RequestOf<Steps['equilibrium']['buildModel']>['earlier'];

export interface ModelledCity extends EstimatedModel, Demand {
  /** The city as it was observed, where `model` has the committed schemes of --base too. */
  observed: EstimatedModel['model'];
  base?: RequestOf<Steps['equilibrium']['buildModel']>['base'];
  attribution: string;
  checkCounts?: RequestOf<Steps['equilibrium']['validateTraffic']>['checkCounts'];
}

/** The paper's estimator is of the paper's model alone. */
export function presetOf({ given, settings, notify }: Context<'calibrate'>): Preset {
  if (given.method !== 'paper' || !(given.counts || given.times)) return settings.model;
  if (settings.model === 'full') notify([noEffect('model', "--method paper estimates the paper's model")]);
  return 'paper';
}

/** From a city's files to a model of its travel today, estimated from its own data where it has some. */
export async function modelCity(
  context: Context<'calibrate'>,
  preset: Preset,
  earlier?: Earlier,
): Promise<ModelledCity> {
  const { inputs, settings, given, ingestion } = context;
  // A slip in an assumption should not wait for a large network to be read.
  checkOverrides(settings.assume);
  const [kind, assumed] = [context.study.kind?.$case, Object.keys(settings.assume)];
  const unplanned = assumed.filter(kind === 'evaluate' ? isOfRoutes : isOfWorks);
  if (kind !== 'plan')
    context.notify(unplanned.map((name) => noEffect(`assume.${name}`, 'this study designs no works')));
  context.notify(mostUsefulFile(given));
  const { network, demand } = readStreetsAndDemand(context);
  const [
    { streets, attribution },
    { trips, zones, zoneFiles },
    widths,
    base,
    existingLanes,
    rides,
    evidence,
    transit,
    busRoutes,
  ] = await Promise.all([
    network,
    demand,
    inputs.widths && ingestion.readWidths({ source: inputs.widths }),
    inputs.base && ingestion.readScheme({ source: inputs.base, mayCorrect: true }),
    inputs.existingLanes && ingestion.readExistingLanes({ source: inputs.existingLanes }),
    inputs.rides && ingestion.readRides({ source: inputs.rides, peak: settings.peak }),
    demand.then(({ trips }) => readEvidence(context, trips)),
    demand.then(
      ({ zones }) =>
        inputs.transit && zones && ingestion.readTransitTimes({ source: inputs.transit, zones, peak: settings.peak }),
    ),
    // The paper has no buses.
    inputs.transit && preset === 'full'
      ? ingestion.readBusRoutes({ source: inputs.transit, peak: settings.peak })
      : undefined,
  ]);
  assertInput(!inputs.transit || transit || busRoutes, 'Transit times are between zones: give those with --zones.');
  if (!inputs.times && !inputs.transit && !inputs.rides)
    context.notify([noEffect('peak', 'the counts have no times of day')]);
  const city = {
    streets,
    trips,
    zones,
    widths,
    base,
    existingLanes,
    elevations: evidence.elevations,
    rides,
    transit,
    busRoutes,
    earlier,
    preset,
    assume: settings.assume,
  };
  const today = await estimateModel(context, city, evidence);
  return { ...today, observed: today.model, base, trips, zoneFiles, attribution, checkCounts: evidence.checkCounts };
}

/** The city that a scheme is judged against: today's, with any committed schemes of --base built. */
export async function baseCity(
  context: Context<'calibrate'>,
  preset: Preset,
  earlier?: Earlier,
): Promise<ModelledCity> {
  const city = await modelCity(context, preset, earlier);
  const { base: layer, model } = city;
  if (!layer || !hasTreatments(await context.store.read(layer))) return city;
  return { ...city, model: await context.equilibrium.commitScheme({ model, layer }) };
}

export interface Validated {
  validation: ValidationReport;
  files: StudyResult['files'];
}

export async function validateCity(
  context: Pick<Context<'calibrate'>, 'store' | keyof Steps>,
  { observed: model, estimated, checkCounts, cycleFit, attribution, zoneFiles }: ModelledCity,
): Promise<Validated> {
  const { table, report } = await context.equilibrium.validateTraffic({
    model,
    fit: estimated?.fit,
    checkCounts,
    cycleFit,
  });
  const validation = { ...(await context.store.read(report)), attribution };
  const files = await csvFiles(context, {
    'validation.csv': validation.sites.length > 0 || cycleFit ? table : undefined,
  });
  return { validation, files: { ...estimated?.files, ...zoneFiles, ...files } };
}
