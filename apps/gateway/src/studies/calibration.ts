import type {
  AssumptionRow,
  BuildModelRequest,
  CalibrationFigures,
  CalibrationReport,
  CongestionReport,
  EstimateModeChoiceRequest,
  ModeChoiceFigures,
  Study,
} from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { csvOf, type StudyContext } from './study.js';

/** Artifacts of the data that a model is estimated from. */
type Evidence = Partial<Record<'counts' | 'drives' | 'traits' | 'elevations', string>>;

interface Estimated {
  /** Artifacts, for BuildModel. */
  estimates: string[];
  calibration: CalibrationReport;
  modeChoice: Partial<EstimateModeChoiceRequest>;
  files: Record<string, string>;
}

export function isCalibrated({ inputs }: Study): boolean {
  return ['counts', 'times', 'traits', 'elevations', 'transit'].some((role) => inputs[role]);
}

export async function readEvidence({ study, source, step, ingestion }: StudyContext, trips: string): Promise<Evidence> {
  const { inputs } = study;
  const peak = study.calibration?.peak;
  assertInput(inputs['times'] || !inputs['routes'], 'The routes need their times: give those with --times.');
  const [counts, times, traits, elevations] = await Promise.all([
    inputs['counts'] && step(ingestion.readCounts, { source: source('counts'), peak }),
    inputs['times'] &&
      step(ingestion.readTimes, { source: source('times'), routes: inputs['routes'] && source('routes'), peak }),
    inputs['traits'] && step(ingestion.readTraits, { source: source('traits'), trips }),
    inputs['elevations'] && step(ingestion.readElevations, { source: source('elevations') }),
  ]);
  return { counts: counts?.counts, drives: times?.drives, traits: traits?.traits, elevations: elevations?.elevations };
}

/** Congestion first, since mode choice is estimated on the driving times that it gives. */
export async function estimateModel(
  context: StudyContext,
  city: BuildModelRequest,
  evidence: Evidence,
): Promise<Estimated> {
  const { study, step, read, equilibrium } = context;
  const { counts, drives, traits, elevations } = evidence;
  const modelWith = async (estimates: string[]): Promise<string> =>
    (await step(equilibrium.buildModel, { ...city, estimates, interim: true })).model;

  const congestion = counts || drives ? await estimateCongestion(context, await modelWith([]), evidence) : undefined;
  const first = congestion ? [congestion.estimates] : [];
  const modeChoice = { model: await modelWith(first), traits, elevations };
  const choice = await step(context.demand.estimateModeChoice, {
    ...modeChoice,
    instruments: study.calibration?.instruments,
  });
  return {
    estimates: [...first, choice.estimates],
    calibration: { congestion: congestion?.report, modeChoice: await read<ModeChoiceFigures>(choice.report) },
    modeChoice,
    files: congestion?.files ?? {},
  };
}

async function estimateCongestion(
  context: StudyContext,
  model: string,
  { counts, drives }: Evidence,
): Promise<{ estimates: string; report: CongestionReport; files: Record<string, string> }> {
  const { study, step, read, equilibrium } = context;
  const settings = study.calibration?.congestion;
  const { observations, attempts } = await step(equilibrium.placeObservations, {
    model,
    counts,
    drives,
    settings,
    seed: study.seed,
  });
  const fits = await context.fanOut(attempts, (attempt, branch) =>
    branch.step(equilibrium.fitCongestion, { model, observations, attempt }),
  );
  const judged = await step(equilibrium.judgeCongestion, { model, observations, fits: fits.map(({ fit }) => fit) });
  return {
    estimates: judged.estimates,
    report: await read<CongestionReport>(judged.report),
    files: {
      ...(counts && { 'counts.csv': await csvOf(context, judged.counts) }),
      ...(drives && { 'times.csv': await csvOf(context, judged.times) }),
    },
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
