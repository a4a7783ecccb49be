import { buildCity, directionsOf, type CityInputs, type Street } from '@modeshare/city';
import { findDirectRoutes, onlyRoutes } from '@modeshare/cycling';
import type { Notice } from '@modeshare/diagnostics';
import { observedDrivers } from '@modeshare/mode-choice';
import { drivingCosts, drivingNetwork, withOtherTraffic } from '@modeshare/traffic';
import { assuming, unusedAssumptions, watched, withEstimates, type Assumed, type Overrides } from './assumptions.js';
import { assumeTraffic } from './base-traffic.js';
import { Simulator } from './simulator.js';
import type { Estimates } from './estimates.js';
import type { Model, Progress } from './model.js';
import { assumedShares, checkModes } from './mode-shares.js';
import { pivot } from './pivot.js';
import { doubtsAbout } from './plausibility.js';
import { asInPaper, unusedInPaper, type Preset } from './preset.js';

const NONE = new Int32Array();
const NO_OTHER_TRAFFIC = { origin: NONE, destination: NONE, group: NONE, vehicles: new Float64Array() };

export interface ModelInputs extends CityInputs {
  estimates?: Estimates[];
  /** The model serves only to fit traffic to, so cyclists need no choice of route. */
  isForTraffic?: boolean;
}

/** The city, what its streets cost to cycle and to drive, and today's equilibrium, pivoted on the observed trips. */
export function buildModel(
  inputs: ModelInputs,
  given: Overrides,
  preset: Preset,
  { onProgress }: Progress = {},
): { model: Model; notices: Notice[] } {
  const { estimates = [] } = inputs;
  const { overrides, estimated } = withEstimates(given, estimates);
  const read = new Set(estimates.flatMap(({ restsOn = [] }) => restsOn));
  const values = assuming(overrides, preset);
  const assumed = watched(values, read);

  onProgress?.('placing the zones');
  const isFull = preset === 'full';
  const built = buildCity(inputs, assumed, {
    hasAllTrips: isFull,
    imputed: estimates.find(({ trips }) => trips)?.trips,
  });
  checkModes(built.city, given);
  const { bannedTurns, ...places } = built.city;
  const map = isFull ? built.city : asInPaper(built.city);
  const city = { ...places, ...map, streets: withCountedTraffic(map.streets, estimates, given, assumed) };
  const { pairs, journeys } = city;

  const cycling = findDirectRoutes(city, journeys, assumed);

  onProgress?.("fitting today's traffic");
  const network = drivingNetwork(city, assumed);
  const fitted = estimates.find(({ traffic }) => traffic)?.traffic;
  const peakShare = journeys.trips.map((_, j) => assumed.peakHourShare * (fitted?.peakFactors?.[j] ?? 1));
  const inPeak = (drivers: Float64Array): Float64Array => drivers.map((trips, j) => trips * peakShare[j]);
  const guessed =
    isFull && !fitted
      ? assumeTraffic(city, network, inPeak(observedDrivers({ pairs, journeys, assumed })), assumed)
      : undefined;
  const { approaches, other = NO_OTHER_TRAFFIC } = fitted ?? guessed ?? {};
  const driving = withOtherTraffic(network, other);
  const costs = { driving: drivingCosts({ ...city, approaches }, assumed) };
  const unpivoted = {
    ...city,
    driving,
    approaches,
    other,
    peakShare,
    preset,
    assumed,
    overrides,
    estimated,
    costs,
    cycling,
  };
  const direct = {
    ...unpivoted,
    ...pivot(unpivoted, guessed?.near),
    cycleRoutes: onlyRoutes(cycling, assumed.cyclingSpeedKph),
    assumptionsRead: [],
  };
  // With no split observed, the pivot draws the model's toward itself, and the weight cancels.
  if (pairs.every(({ cyclists, drivers }) => (cyclists ?? drivers) === undefined)) read.delete('shrinkageTrips');

  onProgress?.('finding cyclists’ routes');
  const cycleRoutes = inputs.isForTraffic ? direct.cycleRoutes : new Simulator(direct).findCycleRoutes();
  if (isFull && city.streets.some(({ gradients }) => gradients)) read.add('cycling.climb');
  else read.delete('cycling.climb');
  const model = { ...direct, cycleRoutes, assumed: values, assumptionsRead: [...read] };
  return {
    model,
    notices: [
      ...built.notices,
      ...assumedShares(model),
      ...(guessed?.notices ?? []),
      ...unusedInPaper(isFull ? [] : (inputs.corrections ?? [])),
      ...doubtsAbout(model),
      ...unusedAssumptions(given, read, preset),
    ],
  };
}

/** Counts set a street's background traffic, unless the user has set that of its class. */
function withCountedTraffic(base: Street[], estimates: Estimates[], given: Overrides, assumed: Assumed): Street[] {
  const streets = [...base];
  for (const { background } of estimates) {
    background?.streets.forEach((s, i) => {
      streets[s] = {
        ...streets[s],
        ...(given[`background.${streets[s].roadClass}`] === undefined && { backgroundFlow: background.vehicles[i] }),
        heavyTraffic: background.counted[i] * directionsOf(streets[s]) >= assumed.heavyTraffic,
      };
    });
  }
  return streets;
}
