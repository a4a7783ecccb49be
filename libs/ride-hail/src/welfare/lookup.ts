import { InputError, someOf } from '@modeshare/diagnostics';
import type { ZoneTable } from '@modeshare/network';
import { Means } from '../panel/means.js';
import type { Setting } from '../setting/setting.js';

/** By origin, district and hour of the day. NaN where the table is silent. */
export type Lookup = (zone: number, district: number, hour: number) => number;

/** A table by zones, for the model's routes. The zones of a district are averaged or added. A row for one hour or zone comes before one for all. */
export function lookupOf(table: ZoneTable, setting: Setting, name: string, gather: 'mean' | 'sum'): Lookup {
  const { zoneIds, districtOf, districtNames, districts } = setting;
  const origins = new Map([...zoneIds, ''].map((id, zone) => [id, zone]));
  const destinations = new Map([...[...districtNames, ''].entries()].map(([district, id]) => [id, district]));
  zoneIds.forEach((id, zone) => destinations.set(id, districtOf[zone]));
  const at = (zone: number, district: number, hour: number): number => (zone * (districts + 1) + district) * 25 + hour;
  const means = new Means(at(zoneIds.length + 1, 0, 0));
  const counts = new Float64Array(at(zoneIds.length + 1, 0, 0));
  table.value.forEach((value, row) => {
    const [zone, district] = [origins.get(table.origin[row]), destinations.get(table.destination[row])];
    if (zone === undefined || district === undefined || Number.isNaN(value)) return;
    const cell = at(zone, district, Number.isNaN(table.hour[row]) ? 24 : table.hour[row]);
    means.add(cell, value);
    counts[cell]++;
  });
  if (!counts.some(Boolean))
    throw new InputError(
      `No row of ${name} is for known zones. It has ${someOf([...new Set(table.origin)])}, and the zones are ${someOf(zoneIds)}.`,
    );
  return (zone, district, hour) => {
    for (const from of [zone, zoneIds.length])
      for (const to of [district, districts])
        for (const cell of [at(from, to, hour), at(from, to, 24)])
          if (counts[cell] > 0) return means.at(cell) * (gather === 'sum' ? counts[cell] : 1);
    return NaN;
  };
}
