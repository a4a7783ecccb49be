// The zones or counters at which forecasts and observations meet.
import type { Model } from '@modeshare/bike-lanes';
import { matchCycleCounts, originZones, rowsOfZoneIds, type Street, type TrafficCount } from '@modeshare/city';
import { assertInput, someOf } from '@modeshare/diagnostics';
import type { BacktestPlace } from '@modeshare/figures';
import { streetOf, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Forecast, Modelled } from './forecast.js';
import type { ObservedCycling, ObservedPlace, Years } from './history.js';

/** An observed place in the model. */
interface Located {
  name: string;
  place: LonLat;
  rings: LonLat[][];
  /** Its part of what is modelled for every zone, or for every street. */
  pick(values: Float64Array): number;
}

type Locating = Located | { reason: string };
type Observation = Pick<BacktestPlace, 'id' | 'before' | 'after' | 'commutersBefore' | 'commutersAfter'>;

/** Those that can be compared, and the others with the reason. */
export interface Places {
  kept: (Observation & Located)[];
  leftOut: (Observation & { reason: string })[];
}

export function placesOf(model: Model, observed: ObservedCycling, { from, to }: Years): Places {
  const [start, end] = [observed.years.indexOf(from), observed.years.indexOf(to)];
  const located = (observed.by === 'zone' ? locateZones : locateCounters)(model, observed.places);
  // A file may give all commuters only for other years.
  const hasCommuters = observed.places.some(({ commuters = [] }) => commuters[start] > 0 && commuters[end] > 0);
  const places: Places = { kept: [], leftOut: [] };
  observed.places.forEach(({ id, cyclists, commuters = [] }, k) => {
    const all = hasCommuters && { commutersBefore: commuters[start], commutersAfter: commuters[end] };
    const [own, found] = [{ id, before: cyclists[start], after: cyclists[end], ...all }, located[k]];
    if ('reason' in found) places.leftOut.push({ ...own, reason: found.reason });
    else if (Number.isNaN(own.before + own.after))
      places.leftOut.push({ ...own, reason: 'it was not observed in both years' });
    else if (all && !(all.commutersBefore > 0 && all.commutersAfter > 0))
      places.leftOut.push({ ...own, reason: 'it lacks commuters in one of the years' });
    else places.kept.push({ ...own, ...found });
  });
  return places;
}

function locateZones(model: Model, places: ObservedPlace[]): Locating[] {
  const [ids, zoneIds] = [places.map(({ id }) => id), model.zones.map(({ id }) => id)];
  const rows = rowsOfZoneIds(ids, zoneIds);
  const zoneOf = new Map(zoneIds.map((id, zone) => [rows.get(id), zone]));
  assertInput(
    zoneIds.some((id) => rows.has(id)),
    `No zone of --observed is one of the city's. It has ${someOf(ids)}; the zones are ${someOf(zoneIds)}. ` +
      'Name the right column with --column observed-zone=HEADER.',
  );
  const origins = new Set(originZones(model));
  return places.map((_, row) => {
    const zone = zoneOf.get(row);
    if (zone === undefined) return { reason: 'it is not among the zones of the trips' };
    if (!origins.has(zone)) return { reason: 'no modelled trip starts there' };
    const { name, centre, rings } = model.zones[zone];
    return { name, place: centre, rings, pick: (values) => values[zone] };
  });
}

/** A counter may stand on a path that opened later. It counts both directions. */
function locateCounters({ streets }: Model, places: ObservedPlace[]): Locating[] {
  const opened = streets.map((street): Street => (street.opens ? { ...street, cycling: 'both' } : street));
  const counts = places.map(({ id, road, place }): TrafficCount => ({
    site: id,
    road,
    place,
    vehicles: 0,
    per: 'day',
  }));
  return matchCycleCounts(opened, counts).map((match, k) => {
    if ('reason' in match) return match;
    const { id, road, place } = places[k];
    const weights = new Map(match.arcs.map((arc, i) => [streetOf(arc), match.weights[i]]));
    return {
      name: road && road !== id ? `${id}, ${road}` : id,
      place: place[Math.floor(place.length / 2)],
      rings: [],
      pick: (values) => sum([...weights].map(([street, weight]) => weight * values[street])),
    };
  });
}

/**
 * Each place's forecast in the unit of its observations. A zone grows by its modelled proportion. Counters share one
 * expansion factor, as the proportion means nothing on a street where the model had almost nobody.
 */
export function forecastAt(places: Places['kept'], by: ObservedCycling['by'], forecast: Forecast): number[] {
  const { before, change }: Modelled = by === 'zone' ? forecast.zones : forecast.streets;
  if (by === 'zone') return places.map((zone) => zone.before * (zone.pick(change) / zone.pick(before) || 0));
  const modelled = sum(places.map(({ pick }) => pick(before)));
  assertInput(modelled > 0, 'In the earlier year no modelled cyclist passes any of the counters.');
  const expansionFactor = sum(places.map((counter) => counter.before)) / modelled;
  return places.map(({ pick }) => expansionFactor * pick(change));
}
