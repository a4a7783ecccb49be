import * as bikeLanes from '@modeshare/bike-lanes';
import type { TrafficCount, TimedDrive } from '@modeshare/city';
import type { CongestionReport } from '@modeshare/contracts';
import { step, type Artifact, type StepContext, type TableArtifact } from '@modeshare/service';
import { toTheMetre } from './rounding.js';

interface Evidence {
  model: Artifact<bikeLanes.Model>;
  counts?: Artifact<TrafficCount[]>;
  drives?: Artifact<TimedDrive[]>;
  /** Counts on their streets are kept from the estimator. */
  checkCounts?: Artifact<TrafficCount[]>;
  /** The share of the timed routes that is kept from the estimator, to test it. */
  holdOut?: number;
  /** Given for the paper's method: the penalties to choose among. */
  lambdas?: number[];
  seed: number;
}

interface Observed {
  model: Artifact<bikeLanes.Model>;
  observations: Artifact<bikeLanes.Observations>;
}

export const placeObservations = step(
  async ({ holdOut = 0, lambdas, seed, ...request }: Evidence, { store, notify }) => {
    const model = await store.read(request.model);
    const [counts = [], drives = []] = [await store.read(request.counts), await store.read(request.drives)];
    const checkCounts = await store.read(request.checkCounts);
    const { observations, notices } = bikeLanes.placeObservations(
      model,
      { counts, drives, checkCounts },
      { holdOut, seed },
    );
    notify(notices);
    const attempts = lambdas ? bikeLanes.paperAttempts(model, observations, lambdas) : bikeLanes.exactAttempts(model);
    return {
      observations: await store.write(observations),
      // The paper's model has a job for each attempt, and the full one for each set of sites that is left out.
      attempts: await Promise.all(attempts.map((attempt) => store.write(attempt))),
      folds: bikeLanes.crossValidationFolds(model, observations, seed),
    };
  },
);

export const fitCongestion = step(
  async (request: Observed & { attempt: Artifact<bikeLanes.Attempt> }, { store, progress }) => {
    const [model, attempt] = [await store.read(request.model), await store.read(request.attempt)];
    const fit = bikeLanes.fitCongestion(model, await store.read(request.observations), attempt, {
      onProgress: progress,
    });
    return store.write({ attempt, fit });
  },
);

export const judgeCongestion = step(
  async ({ model, observations, fits }: Observed & { fits: Artifact<bikeLanes.FittedAttempt>[] }, context) => {
    const { store } = context;
    return stored(
      bikeLanes.concludeCongestion(await store.read(model), await store.read(observations), await store.readAll(fits)),
      context,
    );
  },
);

export const fitTraffic = step(
  async ({ model, observations, withoutSites }: Observed & { withoutSites: number[] }, { store, progress }) => {
    const { model: own } = await store.readAndKeep(model, bikeLanes.simulatorOf);
    return store.write(
      bikeLanes.fitTraffic(own, await store.read(observations), withoutSites, { onProgress: progress }),
    );
  },
);

export const judgeTraffic = step(
  async ({ model, observations, fits }: Observed & { fits: Artifact<bikeLanes.TrafficFit>[] }, context) => {
    const { store } = context;
    const { model: own } = await store.readAndKeep(model, bikeLanes.simulatorOf);
    return stored(bikeLanes.concludeTraffic(own, await store.read(observations), await store.readAll(fits)), context);
  },
);

interface StoredCalibration {
  estimates: Artifact<bikeLanes.Estimates>;
  predicted: Artifact<bikeLanes.Calibration['predicted']>;
  counts: TableArtifact;
  times: TableArtifact;
  report: Artifact<CongestionReport>;
}

async function stored(calibration: bikeLanes.Calibration, { store, notify }: StepContext): Promise<StoredCalibration> {
  notify(calibration.notices);
  return {
    estimates: await store.write(calibration.estimates),
    predicted: await store.write(calibration.predicted),
    counts: await store.writeTable(calibration.counts),
    times: await store.writeTable(calibration.times),
    report: await store.write(reportOf(calibration)),
  };
}

interface ValidationRequest extends Pick<Evidence, 'model' | 'checkCounts'> {
  fit?: Pick<Observed, 'observations'> & Pick<StoredCalibration, 'predicted'>;
  cycleFit?: Artifact<bikeLanes.CycleFit>;
}

export const fitCycleCounts = step(
  async (
    { model, seed, ...request }: Pick<Evidence, 'model' | 'counts' | 'checkCounts' | 'seed'>,
    { store, notify },
  ) => {
    const [counts = [], checkCounts = []] = [await store.read(request.counts), await store.read(request.checkCounts)];
    const { model: own } = await store.readAndKeep(model, bikeLanes.simulatorOf);
    const { estimates, fit, notices } = bikeLanes.fitCycleCounts(own, { counts, checkCounts }, seed);
    notify(notices);
    return { estimates: await store.write(estimates), fit: fit && (await store.write(fit)) };
  },
);

export const validateTraffic = step(
  async ({ model, fit, checkCounts, cycleFit }: ValidationRequest, { store, notify }) => {
    const { table, notices, roads, ...report } = bikeLanes.validate(
      (await store.readAndKeep(model, bikeLanes.simulatorOf)).model,
      fit && { observations: await store.read(fit.observations), predicted: await store.read(fit.predicted) },
      (await store.read(checkCounts)) ?? [],
      await store.read(cycleFit),
    );
    notify(notices);
    return {
      table: await store.writeTable(table),
      report: await store.write({ ...report, roads: roads.map(toTheMetre) }),
    };
  },
);

function reportOf({ figures, counts, times }: bikeLanes.Calibration): CongestionReport {
  const rows = {
    counts: counts.site.map((site, c) => ({
      name: `${site} ${counts.street_name[c] || counts.road[c]}`.trim(),
      observed: counts.observed_peak_vehicles[c],
      modelled: counts.modelled_peak_vehicles[c],
      heldOut: false,
      reason: counts.left_out[c],
    })),
    times: times.route.map((name, t) => ({
      name,
      observed: times.observed_minutes[t],
      modelled: times.modelled_minutes[t],
      heldOut: times.use[t] === 'held out',
      reason: times.left_out[t],
    })),
  };
  const [matchedCounts, matchedTimes] = [rows.counts, rows.times].map((all) =>
    all.flatMap(({ reason, ...row }) => (reason ? [] : [row])),
  );
  const unmatched = rows.counts.flatMap(({ name, reason }) => (reason ? [{ name, reason }] : []));
  return { figures, counts: matchedCounts, times: matchedTimes, unmatched };
}
