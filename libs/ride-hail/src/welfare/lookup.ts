import { InputError, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { WeightedMeans } from '../panel/weighted-means.js';
import type { ZoneTable } from '../records.js';
import type { MarketDefinition } from '../market/market-definition.js';

/** By origin, district and hour of the day. NaN where the table is silent. */
export type Lookup = (zone: number, district: number, hour: number) => number;

/**
 * A table by zones, for the model's routes. The zones of a district are averaged or added. A row for one hour or zone
 * comes before one for all.
 */
export function lookupOf(
  table: ZoneTable,
  definition: MarketDefinition,
  name: string,
  gather: 'mean' | 'sum',
  notices: Notice[] = [],
): Lookup {
  const { zoneIds, districts } = definition;
  const origins = new Map([...zoneIds, ''].map((id, zone) => [id, zone]));
  const destinations = destinationsOf(table, definition, name);
  const at = (zone: number, district: number, hour: number): number => (zone * (districts + 1) + district) * 24 + hour;
  const [means, counts] = [
    new WeightedMeans(at(zoneIds.length + 1, 0, 0)),
    new Float64Array(at(zoneIds.length + 1, 0, 0)),
  ];
  const keyOf = (row: number, hour: number): string => `${hour} ${table.origin[row]}\n${table.destination[row]}`;
  const timed = new Set(
    table.hour.some(Number.isNaN)
      ? [...table.hour.keys()].filter((row) => table.hour[row] >= 0).map((row) => keyOf(row, table.hour[row]))
      : [],
  );
  const unknown: string[] = [];
  table.value.forEach((value, row) => {
    const [zone, district] = [origins.get(table.origin[row]), destinations.get(table.destination[row])];
    if (zone === undefined || district === undefined)
      return void unknown.push(table[zone === undefined ? 'origin' : 'destination'][row]);
    const isForAll = Number.isNaN(table.hour[row]);
    for (
      let hour = isForAll ? 0 : table.hour[row];
      hour <= (isForAll ? 23 : table.hour[row]) && !Number.isNaN(value);
      hour++
    ) {
      if (isForAll && timed.size > 0 && timed.has(keyOf(row, hour))) continue;
      means.add(at(zone, district, hour), value);
      counts[at(zone, district, hour)]++;
    }
  });
  const ids = someOf([...new Set(unknown)]);
  if (!counts.some(Boolean))
    throw new InputError(`No row of ${name} is for known zones. It has ${ids}, and the zones are ${someOf(zoneIds)}.`);
  if (unknown.length > 0)
    notices.push(
      warning(
        'unknown-zones',
        `${plural(unknown.length, 'row')} of ${name} are for zones that are not known, and were left out: ${ids}.`,
      ),
    );
  return (zone, district, hour) => {
    for (const from of [zone, zoneIds.length]) {
      for (const to of [district, districts]) {
        const cell = at(from, to, hour);
        if (counts[cell] > 0) return means.at(cell) * (gather === 'sum' ? counts[cell] : 1);
      }
    }
    return NaN;
  };
}

/** The column holds zones or districts, whichever it has more of. Numbered districts may pass for zones. */
function destinationsOf(
  { destination }: ZoneTable,
  { zoneIds, districtOf, districtNames }: MarketDefinition,
  name: string,
): Map<string, number> {
  const ofZones = new Map(zoneIds.map((id, zone) => [id, districtOf[zone]]));
  const ofDistricts = new Map(districtNames.map((id, district) => [id, district]));
  const given = [...new Set(destination)].filter(Boolean);
  const [zones, districts] = [ofZones, ofDistricts].map((known) => given.filter((id) => known.has(id)).length);
  if (
    zones === districts &&
    given.some((id) => ofZones.has(id) && ofDistricts.has(id) && ofZones.get(id) !== ofDistricts.get(id))
  )
    throw new InputError(
      `The destinations of ${name} (${someOf(given)}) could be zones or districts.\nGive the districts names that no zone has, such as D1.`,
    );
  return (districts > zones ? ofDistricts : ofZones).set('', districtNames.length);
}
