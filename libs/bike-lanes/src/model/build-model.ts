import { buildCity, directionsOf, type CityInputs, type Street } from '@modeshare/city';
import { cyclingCosts, findCyclingRoutes } from '@modeshare/cycling';
import type { Notice } from '@modeshare/diagnostics';
import { pivotOnObserved } from '@modeshare/mode-choice';
import { drivingCosts, drivingNetwork, EquilibriumSolver, linkCosts } from '@modeshare/traffic';
import { assuming, unusedAssumptions, watched, withEstimates, type Assumed, type Overrides } from './assumptions.js';
import type { Estimates } from './estimates.js';
import { coverageToday, EXACT_GAP, type Model, type Progress } from './model.js';
import { doubtsAbout } from './plausibility.js';

export interface ModelInputs extends CityInputs {
  estimates?: Estimates[];
}

/** The city, what its streets cost to cycle and to drive, and today's equilibrium, pivoted on the observed trips. */
export function buildModel(
  inputs: ModelInputs,
  given: Overrides,
  { onProgress }: Progress = {},
): { model: Model; notices: Notice[] } {
  const { estimates = [] } = inputs;
  const { overrides, estimated } = withEstimates(given, estimates);
  const read = new Set(estimates.flatMap(({ restsOn = [] }) => restsOn));
  const values = assuming(overrides);
  const assumed = watched(values, read);

  onProgress?.('placing the zones');
  const built = buildCity(inputs, assumed, estimates.find(({ trips }) => trips)?.trips);
  const city = { ...built.city, streets: withCountedTraffic(built.city.streets, estimates, given, assumed) };
  const costs = { cycling: cyclingCosts(city.streets, assumed), driving: drivingCosts(city.streets, assumed) };

  onProgress?.('finding cycling routes');
  const cycling = findCyclingRoutes(city, city.journeys, costs.cycling);

  const driving = drivingNetwork(city);
  const [solver, ofLinks] = [new EquilibriumSolver(driving.roads, driving.pairs), linkCosts(driving, costs.driving)];
  const { utilities, today } = pivotOnObserved({
    pairs: city.pairs,
    journeys: city.journeys,
    assumed,
    cyclingMinutes: cycling.lengthM.map((lengthM) => (lengthM / 1000 / assumed.cyclingSpeedKph) * 60),
    coverage: coverageToday({ cycling, costs }),
    gap: EXACT_GAP,
    assign: (demand, gap, last) => {
      onProgress?.("fitting today's traffic");
      return solver.solve(ofLinks, demand, { gap, start: last?.routes });
    },
  });
  const model = { ...city, assumed: values, overrides, estimated, costs, cycling, driving, utilities, today };
  // With no split observed, the pivot draws the model's toward itself, and the weight cancels.
  if (city.pairs.every(({ cyclists, drivers }) => (cyclists ?? drivers) === undefined)) read.delete('shrinkageTrips');
  return { model, notices: [...built.notices, ...doubtsAbout(model), ...unusedAssumptions(given, read)] };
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
