import { busHoursLost, carKmSaved, editCosts, type Outcome, type Prices, type Simulator } from '@modeshare/bike-lanes';
import { applyScheme, facilityOf, includesArc, type Scheme, type Street } from '@modeshare/city';
import { arcLengthsM, cyclistsByArc, wholeOf } from '@modeshare/cycling';
import { streetOf } from '@modeshare/network';
import { dot, memoised, sum } from '@modeshare/numerics';
import type { Impacts } from './quantities.js';
import { schoolCycling } from './school.js';

const WALKING_KPH = 4.8;
/** Of those who neither cycle nor drive, half walk a trip this long, and the odds fall with this power of its length. */
const WALKING = { halfKm: 2.5, power: 3 };

/** Assumed. It is near what English censuses show. */
export function walkingShare(km: number): number {
  return 1 / (1 + (km / WALKING.halfKm) ** WALKING.power);
}

/** What a scheme changes, against the model's today. */
export function impactsOf(simulator: Simulator, prices: Prices, scheme: Scheme, after: Outcome): Impacts {
  const { model, before } = simulator;
  const { riding } = after;
  const changed = changedArcs(model.streets, applyScheme(model, scheme).streets);
  const [was, is] = [ridesToday(simulator), ridesAt(simulator, after, changed)];
  const added = after.cyclists.map((cyclists, j) => cyclists - before.cyclists[j]);
  const walkingHours = added.map((more, j) => more * walkingHoursGivenUp(simulator, j));

  const flow = cyclistsByArc(riding.routes, riding.shares, after.cyclists, 2 * model.streets.length);
  const riddenOn = (kind: Provision): number =>
    sum(
      [...changed].map(
        ([arc, { from, to }]) =>
          ((Number(to === kind) - Number(from === kind)) * flow[arc] * model.streets[streetOf(arc)].lengthM) / 1000,
      ),
    );
  const { money, isPublished } = editCosts(model, prices, scheme);
  const pupils = schoolCycling(model, riding.gain);
  return {
    tripsAYear: model.assumed.tripsAYear,
    kmBefore: dot(before.cyclists, was.km),
    users: dot(after.cyclists, is.onScheme),
    newCyclists: sum(added),
    newKm: dot(added, is.km),
    addedKm: dot(after.cyclists, is.km) - dot(before.cyclists, was.km),
    cyclingHours: dot(added, riding.routes.minutes) / 60,
    walkingHours: sum(walkingHours),
    hoursOfExisting: dot(before.cyclists, riding.minutesSaved) / 60,
    hoursOfNew: dot(added, riding.minutesSaved) / 2 / 60,
    hoursOfPupils: (dot(pupils.before, riding.minutesSaved) + dot(pupils.after, riding.minutesSaved)) / 2 / 60,
    ...{
      pathKm: riddenOn('path'),
      trackKm: riddenOn('track'),
      laneKm: riddenOn('lane'),
      busLaneKm: riddenOn('bus-lane'),
    },
    carKm: carKmSaved(model, before, after),
    vehicleHours: vehicleHoursLost(before, after),
    busHours: busHoursLost(model, scheme, before, after),
    publishedCost: sum(money.filter((_, k) => isPublished[k])),
    ownCost: sum(money.filter((_, k) => !isPublished[k])),
  };
}

/** The cyclists who ride on any street of a scheme, whether or not the outcome has it built. */
export function ridersOn(simulator: Simulator, scheme: Scheme, outcome: Outcome): number {
  const { model } = simulator;
  const changed = changedArcs(model.streets, applyScheme(model, scheme).streets);
  return dot(outcome.cyclists, ridesAt(simulator, outcome, changed).onScheme);
}

/** By a new cyclist on a journey, who comes from each other mode in proportion to its share. */
export function walkingHoursGivenUp(simulator: Simulator, j: number): number {
  const { cyclists, drivers } = simulator.before;
  const km = ridesToday(simulator).km[j];
  const fromOtherModes = 1 - drivers[j] / (simulator.model.journeys.trips[j] - cyclists[j]) || 0;
  return (fromOtherModes * walkingShare(km) * km) / WALKING_KPH;
}

/** By the rule of a half, for every pair that drives, other traffic included. The time of those who stop driving is not a saving. */
function vehicleHoursLost({ traffic: was }: Outcome, { traffic: is }: Outcome): number {
  const [from, to] = [was, is].map(({ pairCost, pairLogSum = pairCost }) => pairLogSum);
  return sum(from.map((minutes, p) => ((was.pairDrivers[p] + is.pairDrivers[p]) / 2) * (to[p] - minutes) || 0)) / 60;
}

type Provision = 'path' | ReturnType<typeof facilityOf>;
type Changes = Map<number, Record<'from' | 'to', Provision>>;

/** The arcs on which a cyclist has something else than before. */
function changedArcs(before: Street[], after: Street[]): Changes {
  const provisionOn = (street: Street, arc: number): Provision =>
    !includesArc(street.cycling, arc) ? 'none' : street.roadClass === 'path' ? 'path' : facilityOf(street, arc);
  const changes: Changes = new Map();
  for (let s = 0; s < before.length; s++) {
    const [was, is] = [wholeOf(before, s), wholeOf(after, s)];
    if (was === is) continue;
    for (const arc of [2 * s, 2 * s + 1]) changes.set(arc, { from: provisionOn(was, arc), to: provisionOn(is, arc) });
  }
  return changes;
}

export const ridesToday = memoised((simulator: Simulator) => ridesAt(simulator, simulator.before, new Map()));

/** By journey: the mean length of its cyclists' routes, and the share of them that use a street that has changed. */
function ridesAt({ model }: Simulator, { riding }: Outcome, changed: Changes): Record<'km' | 'onScheme', Float64Array> {
  const { firstRoute, arcs } = riding.routes;
  const lengthM = arcLengthsM(model.streets);
  const isChanged = new Uint8Array(lengthM.length);
  for (const arc of changed.keys()) isChanged[arc] = 1;
  const km = model.journeys.outsideM.map((metres) => metres / 1000);
  const onScheme = new Float64Array(km.length);
  for (let j = 0; j < km.length; j++) {
    for (let r = firstRoute[j]; r < firstRoute[j + 1]; r++) {
      let [metres, isOn] = [0, 0];
      for (let i = arcs.first[r]; i < arcs.first[r + 1]; i++) {
        metres += lengthM[arcs.members[i]];
        isOn |= isChanged[arcs.members[i]];
      }
      km[j] += (riding.shares[r] * metres) / 1000;
      onScheme[j] += riding.shares[r] * isOn;
    }
  }
  return { km, onScheme };
}
