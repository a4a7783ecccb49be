import type { Estimates, Model } from '@modeshare/bike-lanes';
import type { AssumptionRow, CalibrationFigures, CalibrationReport, CongestionReport } from '@modeshare/contracts';
import type { Artifact } from '@modeshare/service';
import type { RequestOf, Steps } from '../services.js';
import { csvFiles, type Context, type StudyResult } from './study.js';

type ModelRequest = RequestOf<Steps['equilibrium']['buildModel']>;
type ModeChoiceRequest = RequestOf<Steps['demand']['estimateModeChoice']>;

/** The data that a model is estimated from. */
type Evidence = Pick<RequestOf<Steps['equilibrium']['placeObservations']>, 'counts' | 'drives'> &
  Pick<ModeChoiceRequest, 'traits' | 'elevations'>;

export interface Estimated {
  estimates: Artifact<Estimates>[];
  calibration: CalibrationReport;
  /** What mode choice was estimated from. */
  modeChoice: ModeChoiceRequest;
  files: StudyResult['files'];
}

export async function readEvidence(
  { inputs, settings, ingestion }: Context<'calibrate'>,
  trips: ModelRequest['trips'],
): Promise<Evidence> {
  const [counts, drives, traits, elevations] = await Promise.all([
    inputs.counts && ingestion.readCounts({ source: inputs.counts, peak: settings.peak }),
    inputs.times && ingestion.readTimes({ source: inputs.times, routes: inputs.routes, peak: settings.peak }),
    inputs.traits && ingestion.readTraits({ source: inputs.traits, trips }),
    inputs.elevations && ingestion.readElevations({ source: inputs.elevations }),
  ]);
  return { counts, drives, traits, elevations };
}

/** Congestion first, since mode choice is estimated on the driving times that it gives. */
export async function estimateModel(
  context: Context<'calibrate'>,
  city: ModelRequest,
  evidence: Evidence,
): Promise<Estimated> {
  const { settings, store, equilibrium, demand } = context;
  const { counts, drives, traits, elevations } = evidence;
  const modelWith = async (estimates: Artifact<Estimates>[]): Promise<Artifact<Model>> =>
    (await equilibrium.buildModel({ ...city, estimates, isInterim: true })).model;
  const congestion = counts || drives ? await estimateCongestion(context, await modelWith([]), evidence) : undefined;
  const first = congestion ? [congestion.estimates] : [];
  const modeChoice = { model: await modelWith(first), traits, elevations };
  const choice = await demand.estimateModeChoice({ ...modeChoice, instruments: settings.instruments });
  return {
    estimates: [...first, choice.estimates],
    calibration: { congestion: congestion?.report, modeChoice: await store.read(choice.figures) },
    modeChoice,
    files: congestion?.files ?? {},
  };
}

async function estimateCongestion(
  context: Context<'calibrate'>,
  model: Artifact<Model>,
  { counts, drives }: Evidence,
): Promise<{ estimates: Artifact<Estimates>; report: CongestionReport; files: StudyResult['files'] }> {
  const { settings, store, equilibrium } = context;
  const { observations, attempts } = await equilibrium.placeObservations({
    model,
    counts,
    drives,
    holdOut: drives && settings.holdOut,
    lambdas: settings.method === 'paper' ? settings.lambda : undefined,
    seed: settings.seed,
  });
  const fits = await context.fanOut(attempts, (attempt, branch) =>
    branch.equilibrium.fitCongestion({ model, observations, attempt }),
  );
  const judged = await equilibrium.judgeCongestion({ model, observations, fits });
  return {
    estimates: judged.estimates,
    report: await store.read(judged.report),
    files: await csvFiles(context, { 'counts.csv': counts && judged.counts, 'times.csv': drives && judged.times }),
  };
}

export function calibrationFigures(
  { congestion, modeChoice }: CalibrationReport,
  assumptions: AssumptionRow[],
): CalibrationFigures {
  const ofChoice = assumptions.flatMap(({ name, value, stdError }) =>
    name.startsWith('choice.') && stdError !== undefined ? [[name, { estimate: value, stdError }]] : [],
  );
  const coefficients = { ...congestion?.figures.coefficients, ...Object.fromEntries(ofChoice) };
  return { coefficients, congestion: congestion?.figures, modeChoice };
}
