import * as bikeLanes from '@modeshare/bike-lanes';
import type * as rpc from '@modeshare/contracts';
import type { Count, TimedDrive } from '@modeshare/city';
import { assertInput } from '@modeshare/diagnostics';
import type { Step } from '@modeshare/service';

const HOLD_OUT = 0.3;
const MOST_LAMBDAS = 20;

export const placeObservations: Step<rpc.PlaceObservationsRequest, rpc.PlaceObservationsResponse> = {
  check({ settings }) {
    const { method = '', lambdas = [], holdOut = HOLD_OUT } = settings ?? {};
    assertInput(['', 'exact', 'paper'].includes(method), 'The method must be "exact" or "paper".');
    assertInput(lambdas.length === 0 || method === 'paper', 'Only the method "paper" has a λ.');
    assertInput(
      lambdas.length <= MOST_LAMBDAS && lambdas.every((lambda) => lambda > 0 && lambda < Infinity),
      `Give at most ${MOST_LAMBDAS} values of λ, each above 0.`,
    );
    assertInput(holdOut >= 0 && holdOut <= 1, 'The share of times to hold out must be from 0 to 100%.');
  },

  async run({ settings, seed, ...request }, { store, notify }) {
    const model = await store.read<bikeLanes.Model>(request.model);
    const counts = (await store.readIfGiven<Count[]>(request.counts)) ?? [];
    const drives = (await store.readIfGiven<TimedDrive[]>(request.drives)) ?? [];
    const holdOut = settings?.holdOut ?? HOLD_OUT;
    const { observations, notices } = bikeLanes.placeObservations(model, { counts, drives }, { holdOut, seed });
    notify(notices);
    const attempts =
      settings?.method === 'paper'
        ? bikeLanes.paperAttempts(model, observations, settings.lambdas)
        : bikeLanes.exactAttempts(model);
    return {
      observations: await store.write(observations),
      attempts: await Promise.all(attempts.map((attempt) => store.write(attempt))),
    };
  },
};

export const fitCongestion: Step<rpc.FitCongestionRequest, rpc.FitCongestionResponse> = {
  async run(request, { store, progress }) {
    const model = await store.read<bikeLanes.Model>(request.model);
    const attempt = await store.read<bikeLanes.Attempt>(request.attempt);
    const fit = bikeLanes.fitCongestion(model, await store.read(request.observations), attempt, {
      onProgress: progress,
    });
    return { fit: await store.write({ attempt, fit }) };
  },
};

export const judgeCongestion: Step<rpc.JudgeCongestionRequest, rpc.JudgeCongestionResponse> = {
  async run(request, { store, notify }) {
    const model = await store.read<bikeLanes.Model>(request.model);
    const fits = await Promise.all(request.fits.map((id) => store.read<bikeLanes.Attempted>(id)));
    const calibration = bikeLanes.concludeCongestion(model, await store.read(request.observations), fits);
    notify(calibration.notices);
    return {
      estimates: await store.write(calibration.estimates),
      counts: await store.writeTable(calibration.counts),
      times: await store.writeTable(calibration.times),
      report: await store.write(reportOf(calibration)),
    };
  },
};

function reportOf({ figures, counts, times }: bikeLanes.Calibration): rpc.CongestionReport {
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
