import { BuildModelRequest, type CalibrationReport, type EstimateModeChoiceRequest } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { estimateModel, isCalibrated, readEvidence } from './calibration.js';
import type { StudyContext } from './study.js';

export interface City {
  /** Artifacts. */
  model: string;
  trips: string;
  assumptions: string;
  attribution: string;
  calibration?: CalibrationReport;
  /** What mode choice was estimated from. */
  modeChoice?: Partial<EstimateModeChoiceRequest>;
  /** The calibration's own. */
  files: Record<string, string>;
}

/** From a city's files to a model of its travel today, estimated from its own data where it has some. */
export async function modelCity(context: StudyContext): Promise<City> {
  const { study, source, step, ingestion, equilibrium } = context;
  const { inputs, assumptions } = study;
  const network = step(ingestion.readStreets, { source: source('network') });
  const travel = readDemand(context, network);
  const [{ streets, attribution }, { trips, zones }, widths, existing, rides, evidence, transit] = await Promise.all([
    network,
    travel,
    inputs['widths'] && step(ingestion.readWidths, { source: source('widths') }),
    inputs['existingLanes'] && step(ingestion.readExistingLanes, { source: source('existingLanes') }),
    inputs['rides'] && step(ingestion.readRides, { source: source('rides'), peak: study.calibration?.peak }),
    travel.then(({ trips }) => readEvidence(context, trips)),
    travel.then(({ zones }) => readTransit(context, zones)),
  ]);
  const city = BuildModelRequest.create({
    streets,
    trips,
    zones,
    assumptions,
    widths: widths?.widths,
    existingLanes: existing?.lanes,
    rides: rides?.rides,
    transit,
  });
  const {
    estimates = [],
    calibration,
    modeChoice,
    files = {},
  } = isCalibrated(study) ? await estimateModel(context, city, evidence) : {};
  const built = await step(equilibrium.buildModel, { ...city, estimates });
  return { model: built.model, trips, assumptions: built.assumptions, attribution, calibration, modeChoice, files };
}

async function readDemand(
  { study: { inputs }, source, step, ingestion }: StudyContext,
  network: Promise<{ hasZones: boolean }>,
): Promise<{ trips: string; zones: string }> {
  assertInput(!(inputs['od'] && inputs['origins']), 'Give the trips either by pair of zones or by origin, not both.');
  const areZones = !inputs['od'] && !inputs['origins'] && inputs['zones'] !== undefined;
  const { trips } =
    inputs['origins'] || areZones
      ? await step(ingestion.readOrigins, { source: source(areZones ? 'zones' : 'origins'), areZones })
      : await step(ingestion.readTrips, { source: source('od') });
  if (!inputs['zones'] && !(await network).hasZones) return { trips, zones: '' };
  const zones = source(inputs['zones'] ? 'zones' : 'network');
  return { trips, zones: (await step(ingestion.readZones, { source: zones, trips })).zones };
}

async function readTransit({ study, source, step, ingestion }: StudyContext, zones: string): Promise<string> {
  if (!study.inputs['transit']) return '';
  assertInput(zones, 'Transit times are between zones: give those with --zones.');
  return (await step(ingestion.readTransitTimes, { source: source('transit'), zones, peak: study.calibration?.peak }))
    .times;
}
