import {
  applyEdit,
  arcsOf,
  facilityOf,
  isMainRoad,
  KEPT,
  roomFor,
  tracksOn,
  type Edit,
  type Scheme,
  type Street,
} from '@modeshare/city';
import { LOW_STRESS, twoWayVehicles, worstStress, type MotorTraffic } from '@modeshare/cycling';
import { memoised } from '@modeshare/numerics';
import { byArc, effectiveLanes } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';

/** What parts cyclists from the traffic, from the least to the most. */
const PROTECTIONS = ['none', 'paint', 'light', 'kerb', 'verge'] as const;
export type Protection = (typeof PROTECTIONS)[number];

type LaneEdit = Edit & { treatment: 'track' | 'lane' };

/**
 * For a high level of service in Transport Scotland's Cycling by Design: up to each speed, the vehicles a day under which each
 * of those is enough. Faster roads need a verge. The first speed takes in 20 mph.
 */
const ENOUGH = [
  { mostKph: 33, vehicles: [2000, 4000, Infinity] },
  { mostKph: 50, vehicles: [1000, 1000, 4000, Infinity] },
];
export const [QUIET_VEHICLES] = ENOUGH[0].vehicles;
/** The usual limit of a design's flow over its capacity. */
const MOST_SATURATION = 0.85;
const [CALM_KPH, CALM_MPH_IN_KPH] = [30, 32.18688];

/** The traffic that works are designed for. */
export const trafficToday = memoised((model: Model): MotorTraffic =>
  simulatorOf(model).cyclists.trafficOn(model, model.today.linkFlow),
);

/** By arc, in the peak hour. */
export const arcFlowToday = memoised(({ driving, today, streets }: Model) =>
  byArc(driving, today.linkFlow, streets.length),
);

/** 20 mph where most limits are in miles, and else 30 km/h. */
const calmKph = memoised((streets: Street[]): number => {
  const limits = streets.flatMap(({ speedKph }) => speedKph ?? []);
  return limits.filter((kph) => !Number.isInteger(kph)).length > limits.length / 2 ? CALM_MPH_IN_KPH : CALM_KPH;
});

function leastProtection(street: Street, vehicles: number, speedKph: number): Protection {
  const row = ENOUGH.find(({ mostKph }) => speedKph <= mostKph);
  return row ? PROTECTIONS[row.vehicles.findIndex((most) => twoWayVehicles(street, vehicles) < most)] : 'verge';
}

/** The least that is enough for a track on a street. */
export function separationOn(model: Model, s: number): Exclude<Protection, 'none' | 'paint'> {
  const { vehicles, speedKph } = trafficToday(model);
  const least = leastProtection(model.streets[s], vehicles[s], speedKph[s]);
  return least === 'none' || least === 'paint' ? 'light' : least;
}

/** Tracks with the room that they need. In the paper's model they only narrow the road. */
export function fittedTracks(model: Model, some: number[], streets = model.streets): Scheme {
  return model.preset === 'paper' ? tracksOn(some) : some.map((s) => fittedTrack(model, s, streets[s]));
}

/** It takes what the traffic can spare. Beside a fast road there is taken to be a verge, so it takes nothing. */
function fittedTrack(model: Model, s: number, street: Street): LaneEdit {
  const { assumed } = model;
  const keeping = (kept: (typeof KEPT)[number]): LaneEdit => ({
    treatment: 'track',
    street: s,
    ...roomFor(street, 'track', assumed, kept),
  });
  if (separationOn(model, s) === 'verge') return keeping('width');
  const possible = KEPT.map(keeping).filter(({ wideningM = 0 }, k) => k === 0 || wideningM <= assumed.maxWideningM);
  return possible.find((track) => carriesTraffic(model, street, track)) ?? possible[possible.length - 1];
}

/** With its new lanes, a street still has the capacity for today's flow. */
function carriesTraffic(model: Model, street: Street, edit: LaneEdit): boolean {
  const after = applyEdit(street, edit, model.junctions);
  return arcsOf(edit.street, street.driving).every((arc) => {
    const share = effectiveLanes(after, arc, model.assumed) / effectiveLanes(street, arc, model.assumed);
    return arcFlowToday(model)[arc] <= MOST_SATURATION * share * model.costs.driving.capacity[arc];
  });
}

/** In every direction that is open to cycling, it has enough for that traffic, and is at low stress. */
function isEnough({ assumed }: Model, street: Street, vehicles: number, speedKph: number): boolean {
  const least = leastProtection(street, vehicles, speedKph);
  const hasEnough = (side: number): boolean =>
    least === 'none' ||
    facilityOf(street, side) === 'track' ||
    (least === 'paint' && facilityOf(street, side) === 'lane');
  return arcsOf(0, street.cycling).every(hasEnough) && worstStress(street, vehicles, speedKph, assumed) <= LOW_STRESS;
}

/** What opens a street to cycling both ways. A roundabout is ridden round. */
export function openingOf({ streets }: Model, s: number): Edit[] {
  const { cycling, driving, roundabout } = streets[s];
  return cycling === 'both' || driving === 'none' || roundabout ? [] : [{ treatment: 'contraflow', street: s }];
}

/** What lets cyclists mix with so many vehicles a day, if anything can: nothing, or on a minor street a lower limit. */
export function calmingOf(model: Model, s: number, vehicles: number): Edit[] | undefined {
  const { streets, junctions } = model;
  const street = openingOf(model, s).reduce((edited, edit) => applyEdit(edited, edit, junctions), streets[s]);
  if (isEnough(model, street, vehicles, trafficToday(model).speedKph[s])) return [];
  const speedKph = calmKph(streets);
  return !isMainRoad(street.roadClass) && isEnough(model, street, vehicles, speedKph)
    ? [{ treatment: 'speed-limit', street: s, speedKph }]
    : undefined;
}

/** The cheapest works that are enough for a street's traffic, in both directions. There is no answer if none fit. */
export function cheapestWorks(model: Model, s: number): Edit[] | undefined {
  const { streets, junctions, assumed } = model;
  if (streets[s].driving === 'none') return [];
  const [vehicles, speedKph] = [trafficToday(model).vehicles[s], trafficToday(model).speedKph[s]];
  const [opening, calming] = [openingOf(model, s), calmingOf(model, s, vehicles)];
  if (calming) return [...opening, ...calming];

  const street = opening.reduce((edited, edit) => applyEdit(edited, edit, junctions), streets[s]);
  const paint = { treatment: 'lane', street: s, ...roomFor(street, 'lane', assumed) } as const;
  if (
    !paint.wideningM &&
    carriesTraffic(model, street, paint) &&
    isEnough(model, applyEdit(street, paint, junctions), vehicles, speedKph)
  )
    return [...opening, paint];
  const track = fittedTrack(model, s, street);
  const fits = (track.wideningM ?? 0) <= assumed.maxWideningM || separationOn(model, s) === 'verge';
  return fits ? [...opening, track] : undefined;
}
