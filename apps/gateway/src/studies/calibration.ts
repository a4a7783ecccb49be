import type { CycleFit, Estimates } from '@modeshare/bike-lanes';
import type { AssumptionRow, CalibrationFigures, CalibrationReport, CongestionReport } from '@modeshare/contracts';
import type { Artifact } from '@modeshare/service';
import { EVIDENCE } from '@modeshare/studies';
import type { OutputsOf, RequestOf, Steps } from '../services.js';
import type { Evidence } from './evidence.js';
import { csvFiles, type Context, type StudyResult } from './study.js';

type ModelRequest = RequestOf<Steps['equilibrium']['buildModel']>;
type ModeChoiceRequest = RequestOf<Steps['demand']['estimateModeChoice']>;

export interface Estimated {
  calibration: CalibrationReport;
  /** What mode choice was estimated from. */
  modeChoice: ModeChoiceRequest;
  /** What the traffic was fitted to. */
  fit: RequestOf<Steps['equilibrium']['validateTraffic']>['fit'];
  files: StudyResult['files'];
}

export interface EstimatedModel extends OutputsOf<Steps['equilibrium']['buildModel']> {
  /** Absent where there was nothing to estimate from. */
  estimated?: Estimated;
  cycleFit?: Artifact<CycleFit>;
}

/** Traffic first, since both mode choice and cyclists' routes rest on it. */
export async function estimateModel(
  context: Context<'calibrate'>,
  city: ModelRequest,
  evidence: Evidence,
): Promise<EstimatedModel> {
  const { inputs, settings, store, equilibrium, demand } = context;
  const { counts, drives, traits, cycleCounts, checkCycleCounts } = evidence;
  const congestion = counts || drives ? await estimateCongestion(context, city, evidence) : undefined;
  const built = await equilibrium.buildModel({ ...city, estimates: congestion && [congestion.estimates] });
  const { model } = built;
  const modeChoice = { model, traits };
  const [choice, cycling] = await Promise.all([
    EVIDENCE.some((role) => inputs[role])
      ? demand.estimateModeChoice({ ...modeChoice, instruments: settings.instruments })
      : undefined,
    (cycleCounts || checkCycleCounts) &&
      equilibrium.fitCycleCounts({ model, counts: cycleCounts, checkCounts: checkCycleCounts, seed: settings.seed }),
  ]);
  if (!choice) return { ...built, cycleFit: cycling?.fit };
  return {
    ...(await equilibrium.adoptEstimates({
      model,
      estimates: [choice.estimates, ...(cycling ? [cycling.estimates] : [])],
    })),
    cycleFit: cycling?.fit,
    estimated: {
      calibration: { congestion: congestion?.report, modeChoice: await store.read(choice.figures) },
      modeChoice,
      fit: congestion?.fit,
      files: congestion?.files ?? {},
    },
  };
}

async function estimateCongestion(
  context: Context<'calibrate'>,
  city: ModelRequest,
  { counts, drives, checkCounts }: Evidence,
): Promise<{ estimates: Artifact<Estimates>; report: CongestionReport } & Pick<Estimated, 'fit' | 'files'>> {
  const { settings, store, equilibrium } = context;
  const { model } = await equilibrium.buildModel({ ...city, isForTraffic: true });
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
    city.preset === 'paper'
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
    /^(choice|cycling)\./.test(name) && stdError !== undefined ? [[name, { estimate: value, stdError }]] : [],
  );
  const coefficients = { ...congestion?.figures.coefficients, ...Object.fromEntries(ofChoice) };
  return { coefficients, congestion: congestion?.figures, modeChoice };
}
