import { applyScheme, editsOf, mergeSchemes, type Scheme } from '@modeshare/city';
import { minutesSaved, perceive, type CyclingCosts, type RouteSet } from '@modeshare/cycling';
import { headOf, streetOf, type Groups } from '@modeshare/network';
import { joined } from '@modeshare/numerics';
import { worthOfPerceived } from '../model/cyclists.js';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import type { Candidates } from '../problem/candidates.js';
import { ownJourneys, type SampledJourneys } from '../routes/sampled-journeys.js';

/**
 * While a direction is closed, it costs this many times the open one on a stored route. That rules out most such routes, as the model does, and yet
 * keeps one that lacks only a few metres, which stands for the way round them.
 */
const ROUND_CLOSED = 10;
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

export const schemesOf = ({ units, required }: Pick<Candidates, 'units' | 'required'>): Scheme[] =>
  [...units, required].map(({ scheme }) => scheme);

/** The model's own journeys, on today's routes. */
export function ownSample(model: Model, candidates: Pick<Candidates, 'units' | 'required'>): Sample {
  const schemes = schemesOf(candidates);
  const { routes } = simulatorOf(model).cyclists.today;
  return { ...withSavings(model, ownJourneys(model), routes, schemes, costsWith(model, schemes)), isOwn: true };
}

export function costsWith(model: Model, schemes: Scheme[]): CyclingCosts {
  return simulatorOf(model).cyclists.costsOn(applyScheme(model, mergeSchemes(schemes)), model.today.linkFlow);
}

export function withSavings(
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
  const savedOn = before.ofArc.map(
    (cost, arc) => (cost === Infinity ? ROUND_CLOSED * before.ofArc[arc ^ 1] : cost) - after.ofArc[arc],
  );
  const heads = ofArc.map((_, arc) => headOf(streets, arc));
  const noTurns = { turns: { first: ofArc.map(() => 0), slot: ofArc.map(() => 0) }, minutes: [0] };
  const [was, { turns, minutes: is }] = [(before.junctions ?? noTurns).minutes, after.junctions ?? noTurns];

  const { first, members } = routes.arcs;
  // Real minutes have a worth of their own, as in `Cyclists`. A route saves them only by its closed arcs, which share that.
  const bonus = minutesSaved(routes, today.costs, built);
  routes.minutes.forEach((minutes, j) => {
    for (let r = routes.firstRoute[j]; r < routes.firstRoute[j + 1]; r++)
      bonus[r] *= -1 - (assumed['choice.cyclingTime'] * minutes) / worthOfPerceived(assumed);
  });
  const cost = bonus.map((own) => -own);
  const [firstUnit, units, saving] = [new Int32Array(cost.length + 1), new Array<number>(), new Array<number>()];
  const placeOf = new Int32Array(schemes.length).fill(-1);
  const save = (route: number, unit: number, minutes: number): void => {
    if (placeOf[unit] >= firstUnit[route]) saving[placeOf[unit]] += minutes;
    else placeOf[unit] = Math.min(units.push(unit), saving.push(minutes)) - 1;
  };
  for (let route = 0; route < cost.length; route++) {
    const closed =
      bonus[route] === 0
        ? []
        : members.subarray(first[route], first[route + 1]).filter((arc) => before.ofArc[arc] === Infinity);
    for (const arc of closed) save(route, ofArc[arc], bonus[route] / closed.length);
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
