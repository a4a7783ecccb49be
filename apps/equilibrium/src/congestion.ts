import * as bikeLanes from '@modeshare/bike-lanes';
import type { TrafficCount, TimedDrive } from '@modeshare/city';
import type { CongestionReport } from '@modeshare/contracts';
import { step, type Artifact } from '@modeshare/service';

interface Evidence {
  model: Artifact<bikeLanes.Model>;
  counts?: Artifact<TrafficCount[]>;
  drives?: Artifact<TimedDrive[]>;
  /** The share of the timed routes that is kept from the estimator, to test it. */
  holdOut?: number;
  /** Given for the paper's method: the penalties to choose among. */
  lambdas?: number[];
  seed: number;
}

interface Observed {
  model: Artifact<bikeLanes.Model>;
  observations: Artifact<Parameters<typeof bikeLanes.fitCongestion>[1]>;
}

export const placeObservations = step(
  async ({ holdOut = 0, lambdas, seed, ...request }: Evidence, { store, notify }) => {
    const model = await store.read(request.model);
    const [counts = [], drives = []] = [await store.read(request.counts), await store.read(request.drives)];
    const { observations, notices } = bikeLanes.placeObservations(model, { counts, drives }, { holdOut, seed });
    notify(notices);
    const attempts = lambdas ? bikeLanes.paperAttempts(model, observations, lambdas) : bikeLanes.exactAttempts(model);
    return {
      observations: await store.write(observations),
      attempts: await Promise.all(attempts.map((attempt) => store.write(attempt))),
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
  async (
    { model, observations, fits }: Observed & { fits: Artifact<bikeLanes.FittedAttempt>[] },
    { store, notify },
  ) => {
    const calibration = bikeLanes.concludeCongestion(
      await store.read(model),
      await store.read(observations),
      await store.readAll(fits),
    );
    notify(calibration.notices);
    return {
      estimates: await store.write(calibration.estimates),
      counts: await store.writeTable(calibration.counts),
      times: await store.writeTable(calibration.times),
      report: await store.write(reportOf(calibration)),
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
