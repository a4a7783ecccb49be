import { applyScheme, editsOf, mergeSchemes, type Scheme } from '@modeshare/city';
import {
  generateRoutes,
  minutesSaved,
  perceive,
  RouteFinder,
  type CyclingCosts,
  type RouteSet,
} from '@modeshare/cycling';
import { headOf, streetOf, type Groups } from '@modeshare/network';
import { clamp, joined, seededStream, type Random } from '@modeshare/numerics';
import { worthOfPerceived } from '../model/cyclists.js';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import type { Candidates } from '../problem/candidates.js';
import { hasUnseenJourneys, ownJourneys, sampleJourneys, type SampledJourneys } from '../routes/sampled-journeys.js';

/** A sample has no more than this many journeys for each of the model's, or for each street. */
const [PER_JOURNEY, PER_STREET] = [4, 2];
/** The bounds on its size, and the most that one part of it has. Each part is a job. */
const [LEAST_JOURNEYS, MOST_JOURNEYS, JOURNEYS_A_PART] = [2000, 24_000, 12_000];
/** Routes are found in a city with every candidate built, and in this many with a random half of them. */
const HALF_BUILT = 2;
/** What a direction costs while it is closed to cycling. */
const CLOSED_MINUTES = 1000;
const NO_UNIT = -1;

/** Journeys with their routes, and what each unit of a plan would save on each route. The required streets are one more unit, the last. */
export interface Sample
  extends Pick<SampledJourneys, 'journey' | 'trips' | 'odds'>, Pick<RouteSet, 'firstRoute' | 'pathSize' | 'minutes'> {
  /** They are the model's own journeys, on which plans are judged. */
  isOwn: boolean;
  /** By route: its perceived minutes with every unit built, and the units on it. */
  cost: Float64Array;
  units: Groups;
  /** For each of those. */
  saving: Float32Array;
}

/** How many journeys a search sees, and in how many parts. */
export function sampleSize(model: Model): { count: number; parts: number } {
  const wanted = Math.min(PER_JOURNEY * model.journeys.trips.length, PER_STREET * model.streets.length);
  const count = clamp(wanted, { lower: LEAST_JOURNEYS, upper: MOST_JOURNEYS });
  return { count, parts: hasUnseenJourneys(model) ? Math.ceil(count / JOURNEYS_A_PART) : 1 };
}

const schemesOf = ({ units, required }: Pick<Candidates, 'units' | 'required'>): Scheme[] =>
  [...units, required].map(({ scheme }) => scheme);

/** One part of the sample of a seed. Each stands for the whole city. */
export function drawSample(model: Model, candidates: Candidates, seed: number, part: number): Sample {
  if (model.preset === 'paper') return ownSample(model, candidates);
  const { count, parts } = sampleSize(model);
  const random = seededStream(seed, -2 - part);
  const journeys = sampleJourneys(model, count / parts, random);
  const { cyclists } = simulatorOf(model);
  const schemes = schemesOf(candidates);
  const built = [schemes, ...Array.from({ length: HALF_BUILT }, () => halfOf(candidates, random))].map((some) =>
    costsWith(model, some),
  );
  const routes = generateRoutes(
    { streets: model.streets, outsideM: journeys.outsideM, finder: new RouteFinder(model, journeys) },
    journeys.trips.map((trips, j) => (trips * journeys.odds[j]) / (1 + journeys.odds[j])),
    cyclists.today.costs,
    model.assumed,
    built,
  );
  return { ...withSavings(model, journeys, routes, schemes, built[0]), isOwn: !hasUnseenJourneys(model) };
}

/** The model's own journeys, on today's routes. */
export function ownSample(model: Model, candidates: Pick<Candidates, 'units' | 'required'>): Sample {
  const schemes = schemesOf(candidates);
  const { routes } = simulatorOf(model).cyclists.today;
  return { ...withSavings(model, ownJourneys(model), routes, schemes, costsWith(model, schemes)), isOwn: true };
}

function costsWith(model: Model, schemes: Scheme[]): CyclingCosts {
  return simulatorOf(model).cyclists.costsOn(applyScheme(model, mergeSchemes(schemes)), model.today.linkFlow);
}

/** Whole routes at random, until they have about half of the units. */
function halfOf({ units, routes, required }: Candidates, random: Random): Scheme[] {
  const chosen = new Set<number>();
  for (let tries = 0; tries < units.length && chosen.size < units.length / 2; tries++)
    for (const unit of routes?.[Math.floor(random() * routes.length)].units ?? [Math.floor(random() * units.length)])
      chosen.add(unit);
  return [required.scheme, ...[...chosen].map((unit) => units[unit].scheme)];
}

function withSavings(
  model: Model,
  { journey, trips, odds }: SampledJourneys,
  routes: RouteSet,
  schemes: Scheme[],
  built: CyclingCosts,
): Omit<Sample, 'isOwn'> {
  const { streets, assumed } = model;
  const { today, tastes } = simulatorOf(model).cyclists;
  const [before, after] = [perceive(today.costs, tastes), perceive(built, tastes)];
  const { ofArc, ofJunction } = unitsAt(model, schemes, before.ofArc);
  const savedOn = before.ofArc.map((cost, arc) => (cost === Infinity ? CLOSED_MINUTES : cost - after.ofArc[arc]));
  const heads = ofArc.map((_, arc) => headOf(streets, arc));
  const noTurns = { turns: { first: ofArc.map(() => 0), slot: ofArc.map(() => 0) }, minutes: [0] };
  const [was, { turns, minutes: is }] = [(before.junctions ?? noTurns).minutes, after.junctions ?? noTurns];

  const { first, members } = routes.arcs;
  const cost = new Float64Array(routes.pathSize.length);
  const [firstUnit, units, saving] = [new Int32Array(cost.length + 1), new Array<number>(), new Array<number>()];
  const placeOf = new Int32Array(schemes.length).fill(-1);
  const save = (route: number, unit: number, minutes: number): void => {
    if (placeOf[unit] >= firstUnit[route]) saving[placeOf[unit]] += minutes;
    else placeOf[unit] = Math.min(units.push(unit), saving.push(minutes)) - 1;
  };
  for (let route = 0; route < cost.length; route++) {
    for (let i = first[route]; i < first[route + 1]; i++) {
      const arc = members[i];
      cost[route] += after.ofArc[arc];
      if (ofArc[arc] !== NO_UNIT) save(route, ofArc[arc], savedOn[arc]);
      if (i + 1 === first[route + 1]) break;
      const turn = turns.first[arc] + turns.slot[members[i + 1]];
      const unit = ofJunction[heads[arc]];
      cost[route] += unit === NO_UNIT ? was[turn] : is[turn];
      if (unit !== NO_UNIT) save(route, unit, was[turn] - is[turn]);
    }
    firstUnit[route + 1] = units.length;
  }

  // Real minutes have a worth of their own, as in `Cyclists`.
  const quicker = minutesSaved(routes, today.costs, built);
  routes.minutes.forEach((minutes, j) => {
    for (let r = routes.firstRoute[j]; r < routes.firstRoute[j + 1]; r++)
      cost[r] += quicker[r] * (1 + (assumed['choice.cyclingTime'] * minutes) / worthOfPerceived(assumed));
  });
  const { firstRoute, pathSize, minutes } = routes;
  const onRoutes = { first: firstUnit, members: Int32Array.from(units) };
  return {
    journey,
    trips,
    odds,
    firstRoute,
    pathSize,
    minutes,
    cost,
    units: onRoutes,
    saving: Float32Array.from(saving),
  };
}

/** The unit that betters each arc and each junction. That of a closed arc is the one that opens it. */
function unitsAt(
  { streets, junctions }: Model,
  schemes: Scheme[],
  today: Float64Array,
): Record<'ofArc' | 'ofJunction', Int32Array> {
  const [ofWhole, ofJunction] = [
    new Int32Array(today.length).fill(NO_UNIT),
    new Int32Array(junctions.length).fill(NO_UNIT),
  ];
  schemes.forEach((scheme, unit) => {
    for (const { treatment, street } of scheme) {
      for (const arc of treatment === 'crossing' ? [] : [2 * street, 2 * street + 1])
        if ((treatment === 'contraflow') === (today[arc] === Infinity)) ofWhole[arc] = unit;
    }
    for (const node of editsOf(scheme, 'crossing').flatMap((crossing) => crossing.junctions)) ofJunction[node] = unit;
  });
  const ofArc = ofWhole.map((_, arc) => ofWhole[2 * (streets[streetOf(arc)].partOf ?? streetOf(arc)) + (arc & 1)]);
  return { ofArc, ofJunction };
}

/** The parts of a sample as one. */
export function joinSamples(parts: Sample[]): Sample {
  const all = <T>(pick: (part: Sample) => Iterable<T>): T[] => parts.flatMap((part) => [...pick(part)]);
  const firsts = (pick: (part: Sample) => Int32Array): Int32Array => {
    const first = new Int32Array(1 + parts.reduce((count, part) => count + pick(part).length - 1, 0));
    let done = 0;
    for (const own of parts.map(pick))
      for (let k = 1; k < own.length; k++, done++) first[done + 1] = first[done] + own[k] - own[k - 1];
    return first;
  };
  const long = <T extends Int32Array | Float32Array>(whole: T, pick: (part: Sample) => T): T => {
    parts.reduce((done, part) => (whole.set(pick(part), done), done + pick(part).length), 0);
    return whole;
  };
  const first = firsts(({ units }) => units.first);
  const entries = first[first.length - 1];
  const column = (name: 'trips' | 'odds' | 'pathSize' | 'minutes' | 'cost'): Float64Array =>
    joined(parts.map((part) => part[name]));
  return {
    isOwn: parts[0].isOwn,
    journey: Int32Array.from(all(({ journey }) => journey)),
    trips: column('trips').map((trips) => trips / parts.length),
    odds: column('odds'),
    minutes: column('minutes'),
    firstRoute: firsts(({ firstRoute }) => firstRoute),
    pathSize: column('pathSize'),
    cost: column('cost'),
    units: { first, members: long(new Int32Array(entries), ({ units }) => units.members) },
    saving: long(new Float32Array(entries), ({ saving }) => saving),
  };
}

export function wholeSample(model: Model, candidates: Candidates, seed: number): Sample {
  return joinSamples(
    Array.from({ length: sampleSize(model).parts }, (_, part) => drawSample(model, candidates, seed, part)),
  );
}
