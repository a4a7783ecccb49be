import { originOf, originZones, type Grouping, type ZoneGroup } from '@modeshare/city';
import type { GainRow, WhoGains } from '@modeshare/figures';
import { groupBy, membersOf } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { Comparison } from './comparison.js';
import type { Table } from './tables.js';

/** By where trips start, which for commuters is where they live. */
export function whoGains(
  { model, before, after }: Comparison,
  { byAttribute = [], named }: Partial<Grouping> = {},
): WhoGains {
  const byZone = groupBy(originOf(model), model.zones.length);
  const rowOf = ({ name, zones }: ZoneGroup): GainRow => {
    const journeys = zones.flatMap((zone) => [...membersOf(byZone, zone)]);
    const total = (values: Float64Array): number => sum(journeys.map((j) => values[j]));
    const meanMinutes = (minutes: Float64Array): number =>
      sum(journeys.map((j) => before.drivers[j] * minutes[j])) / total(before.drivers);
    const shareOfTrips = (isSo: Float64Array): number =>
      sum(journeys.map((j) => model.journeys.trips[j] * isSo[j])) / total(model.journeys.trips);
    return {
      name,
      trips: total(model.journeys.trips),
      cyclistsBefore: total(before.cyclists),
      newCyclists: total(after.cyclists) - total(before.cyclists),
      minutesBefore: meanMinutes(before.traffic.pairCost),
      minutesAfter: meanMinutes(after.traffic.pairCost),
      lowStressBefore: shareOfTrips(before.stress.isLow),
      lowStressAfter: shareOfTrips(after.stress.isLow),
    };
  };
  const gain = after.totalCyclists - before.totalCyclists;
  const group = named && rowOf(named);
  return {
    zones: originZones(model).map((zone) => rowOf({ name: model.zones[zone].name, zones: [zone] })),
    byAttribute: byAttribute.map(({ attribute, groups }) => ({ attribute, groups: groups.map(rowOf) })),
    group: group && { ...group, groupShare: gain > 0 ? group.newCyclists / gain : undefined },
  };
}

export function zoneTable({ model }: Comparison, { zones }: WhoGains): Table {
  const column = (key: Exclude<keyof GainRow, 'name'>): Float64Array =>
    Float64Array.from(zones, (row) => row[key] ?? NaN);
  return {
    zone: originZones(model).map((zone) => model.zones[zone].id),
    name: zones.map(({ name }) => name),
    trips: column('trips'),
    cyclists_before: column('cyclistsBefore'),
    new_cyclists: column('newCyclists'),
    drive_minutes_before: column('minutesBefore'),
    drive_minutes_after: column('minutesAfter'),
    low_stress_before: column('lowStressBefore'),
    low_stress_after: column('lowStressAfter'),
  };
}
