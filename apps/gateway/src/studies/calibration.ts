import type { Estimates, Model, Preset } from '@modeshare/bike-lanes';
import type { AssumptionRow, CalibrationFigures, CalibrationReport, CongestionReport } from '@modeshare/contracts';
import type { Artifact } from '@modeshare/service';
import type { RequestOf, Steps } from '../services.js';
import type { Evidence } from './evidence.js';
import { csvFiles, type Context, type StudyResult } from './study.js';

type ModelRequest = RequestOf<Steps['equilibrium']['buildModel']>;
type ModeChoiceRequest = RequestOf<Steps['demand']['estimateModeChoice']>;

export interface Estimated {
  estimates: Artifact<Estimates>[];
  calibration: CalibrationReport;
  /** What mode choice was estimated from. */
  modeChoice: ModeChoiceRequest;
  /** What the traffic was fitted to. */
  fit: RequestOf<Steps['equilibrium']['validateTraffic']>['fit'];
  files: StudyResult['files'];
}

/** Congestion first, since mode choice is estimated on the driving times that it gives. */
export async function estimateModel(
  context: Context<'calibrate'>,
  city: ModelRequest,
  evidence: Evidence,
): Promise<Estimated> {
  const { settings, store, equilibrium, demand } = context;
  const { counts, drives, traits } = evidence;
  const modelWith = async (estimates: Artifact<Estimates>[]): Promise<Artifact<Model>> =>
    (await equilibrium.buildModel({ ...city, estimates, isInterim: true })).model;
  const congestion =
    counts || drives ? await estimateCongestion(context, await modelWith([]), city.preset, evidence) : undefined;
  const first = congestion ? [congestion.estimates] : [];
  const modeChoice = { model: await modelWith(first), traits };
  const choice = await demand.estimateModeChoice({ ...modeChoice, instruments: settings.instruments });
  return {
    estimates: [...first, choice.estimates],
    calibration: { congestion: congestion?.report, modeChoice: await store.read(choice.figures) },
    modeChoice,
    fit: congestion?.fit,
    files: congestion?.files ?? {},
  };
}

async function estimateCongestion(
  context: Context<'calibrate'>,
  model: Artifact<Model>,
  preset: Preset,
  { counts, drives, checkCounts }: Evidence,
): Promise<{ estimates: Artifact<Estimates>; report: CongestionReport } & Pick<Estimated, 'fit' | 'files'>> {
  const { settings, store, equilibrium } = context;
  const { observations, attempts, folds } = await equilibrium.placeObservations({
    model,
    counts,
    drives,
    checkCounts,
    holdOut: drives && settings.holdOut,
    lambdas: settings.method === 'paper' ? settings.lambda : undefined,
    seed: settings.seed,
  });
  const observed = { model, observations };
  const judged =
    preset === 'paper'
      ? await equilibrium.judgeCongestion({
          ...observed,
          fits: await context.fanOut(attempts, (attempt, branch) =>
            branch.equilibrium.fitCongestion({ ...observed, attempt }),
          ),
        })
      : await equilibrium.judgeTraffic({
          ...observed,
          fits: await context.fanOut(folds, (withoutSites, branch) =>
            branch.equilibrium.fitTraffic({ ...observed, withoutSites }),
          ),
        });
  return {
    estimates: judged.estimates,
    report: await store.read(judged.report),
    fit: { observations, predicted: judged.predicted },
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
