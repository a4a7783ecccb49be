// Estimates θ on a generated city of the paper's size, and prints what it measured. A process of its own, for its memory.
import { readLinks, readTrips } from '@modeshare/city-inputs';
import { fitExactly, fitWithDestinations, TrafficModel, type Problem } from '@modeshare/congestion';
import { normal, seededRandom, sum } from '@modeshare/numerics';
import { shuffled, trafficModelFiles } from '@modeshare/synthetic';
import { alternativeRoutes, numberLinks, numberTrips } from '@modeshare/traffic';
import { featuresOf } from '../validation/random-network.js';
import { freeTheta } from '../validation/recovery.js';

const [SEGMENTS, ZONES, PAIRS, COUNTS] = [47_920, 801, 146_847, 12_447];
/** The paper's Table 1, and a quarter of its mean four-hour count. */
const THETA = [6.51e-7, 2.53e-7, -0.25e-7, 75.7e-7];
const MEAN_COUNT = 590;
const COUNT_ERROR = 60;
/** In the log of a pair's prior drivers: once for the pair, and once for its destination. */
const PRIOR_ERROR = 0.5;
const GAP = 1e-6;

const imputing = process.argv[2] === 'imputed';
const random = seededRandom(1);
const problem = await cityProblem();
const truth = observe(problem);

const start = performance.now();
const model = new TrafficModel(imputing ? withUnknownDestinations(problem) : problem);
const fits = (imputing ? [1e-6] : [2e-7, 5e-6]).map((first) => {
  const specification = freeTheta(0);
  specification.unknowns[0].start = specification.unknowns[1].start = first;
  return (imputing ? fitWithDestinations : fitExactly)(model, specification, { gap: GAP });
});
const seconds = (performance.now() - start) / 1000;
const [fit] = fits.sort((a, b) => a.loss - b.loss);
const minutes = model.solve(fit.parameters, fit.drivers, GAP, fit.routes).traffic.pairCost;
const misplaced = (drivers: Float64Array): number =>
  sum(drivers.map((amount, pair) => Math.abs(amount - problem.drivers[pair]))) / sum(drivers) / 2;
console.log(
  JSON.stringify({
    seconds,
    peakGb: process.resourceUsage().maxRSS / 1e6,
    segments: problem.roads.from.length,
    routes: (problem.choices?.firstLink.length ?? 1) - 1,
    converged: fit.converged,
    timeError: sum(minutes.map((time, pair) => Math.abs(time / truth[pair] - 1))) / minutes.length,
    standardErrorsOff: THETA.map((value, k) => (fit.values[k] - value) / Math.sqrt(fit.covariance?.[k][k] ?? NaN)),
    misplaced: [misplaced(model.problem.drivers), misplaced(fit.drivers)],
  }),
);

async function cityProblem(): Promise<Problem> {
  const [net, od] = trafficModelFiles({ links: SEGMENTS, zones: ZONES, seed: 1 }).map(({ name, text }) => [
    { name, bytes: Buffer.from(text) },
  ]);
  const links = (await readLinks(net, {})).value;
  const trips = (await readTrips(od, {})).value;
  const { roads, costs, nodeOf, rows } = numberLinks(links, links.freeFlowTime);
  const all = numberTrips(trips, trips.trips, nodeOf);
  const kept = all.pairs.origin
    .map((_, pair) => pair)
    .sort((a, b) => all.travellers[b] - all.travellers[a])
    .slice(0, PAIRS)
    .sort();
  const pairs = {
    origin: kept.map((pair) => all.pairs.origin[pair]),
    destination: kept.map((pair) => all.pairs.destination[pair]),
  };

  const lengthM = Array.from(rows, (row) => 1000 * links.length[row]);
  const widthM = Array.from(rows, (row) => Math.min(20, 3 + links.capacity[row] / 150) + 2 * random());
  const features = featuresOf(lengthM, widthM);
  return {
    roads,
    pairs,
    drivers: Float64Array.from(kept, (pair) => all.travellers[pair]),
    choices: alternativeRoutes(roads, pairs, costs.fixed, 3, random),
    segments: {
      link: rows.map((_, link) => link),
      freeMinutes: costs.fixed,
      features,
      featuresWithLane: features,
      background: costs.fixed.map(() => 0),
      group: rows.map(() => 0),
    },
    counts: [],
    times: [],
  };
}

/** Scales the demand, and counts busy segments. Returns the pairs' true times. */
function observe(city: Problem): Float64Array {
  const solve = (gap: number): { linkFlow: Float64Array; pairCost: Float64Array } =>
    new TrafficModel(city).solve([...THETA, 1, 1], city.drivers, gap).traffic;
  const rough = solve(Infinity).linkFlow;
  const busiest = [...rough.keys()].sort((a, b) => rough[b] - rough[a]).slice(0, 1.5 * COUNTS);
  const counted = shuffled(busiest, random).slice(0, COUNTS);
  const scale = (MEAN_COUNT * COUNTS) / sum(counted.map((s) => rough[s]));
  city.drivers = city.drivers.map((drivers) => drivers * scale);
  const { linkFlow, pairCost } = solve(GAP / 100);
  city.counts = counted.map((s) => ({
    segments: [s],
    weights: [1],
    site: s,
    vehicles: linkFlow[s] + COUNT_ERROR * normal(random),
  }));
  return pairCost;
}

function withUnknownDestinations(city: Problem): Problem {
  const { origin, destination } = city.pairs;
  const appeal = Array.from({ length: city.roads.nodeCount }, () => normal(random));
  const guess = city.drivers.map(
    (drivers, pair) => drivers * Math.exp(PRIOR_ERROR * (appeal[destination[pair]] + normal(random))),
  );
  const [known, guessed] = [city.drivers, guess].map((drivers) => {
    const totals = new Float64Array(city.roads.nodeCount);
    drivers.forEach((amount, pair) => (totals[origin[pair]] += amount));
    return totals;
  });
  return {
    ...city,
    originZone: origin,
    drivers: guess.map((drivers, pair) => (drivers * known[origin[pair]]) / guessed[origin[pair]]),
  };
}
