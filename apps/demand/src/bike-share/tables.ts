import type { StationResult } from '@modeshare/bike-share';
import type { FullStation, RebalancingMove, StationChanges } from '@modeshare/contracts';
import type { LonLat } from '@modeshare/network';
import { tableOf, type Row, type Table } from '@modeshare/service';

interface Feature {
  point: LonLat;
  properties: Row;
}

export function stationFiles(
  stations: StationResult[],
  full?: FullStation[],
): { stations: Table; windows: Table; features: Feature[] } {
  const figures = ({
    availability,
    trips,
    turnedAway,
    lost,
    gain,
  }: StationResult | StationResult['windows'][number]): Row => ({
    availability,
    trips_a_day: trips,
    turned_away_a_day: turnedAway,
    lost_a_day: lost,
    gain_a_day_from_10_points: gain,
  });
  const features = stations.map((one, s) => ({
    point: one.place,
    properties: {
      station: one.id,
      name: one.name,
      ...figures(one),
      full: full?.[s].shareOfTime ?? NaN,
      returns_turned_away_a_day: full?.[s].returnsADay ?? NaN,
    },
  }));
  const windows = stations.flatMap(({ id, name, windows: own }) =>
    own.map((one) => ({
      station: id,
      name,
      from_hour: one.fromHour,
      to_hour: one.toHour,
      ...figures(one),
      mean_utility: one.meanUtility,
    })),
  );
  return { stations: tableOf(features.map(located)), windows: tableOf(windows), features };
}

export function changeFiles({ rows }: StationChanges): { table: Table; features: Feature[] } {
  const features = rows.map(({ action, name, place, tripsADay, atOthersADay, netADay }, k) => ({
    point: place,
    properties: {
      order: k + 1,
      action,
      name,
      trips_a_day: tripsADay,
      at_others_a_day: atOthersADay,
      net_a_day: netADay.estimate,
      net_a_day_lower_95: netADay.lower,
      net_a_day_upper_95: netADay.upper,
    },
  }));
  return { table: features.length > 0 ? tableOf(features.map(located)) : { order: new Float64Array() }, features };
}

export function returnsTable(stations: FullStation[]): Table {
  return tableWith(
    stations.flatMap((from) => from.goTo.map((to) => ({ from, to }))),
    {
      station: ({ from }) => from.id,
      name: ({ from }) => from.name,
      to_station: ({ to }) => to.id,
      to_name: ({ to }) => to.name,
      returns_a_day: ({ to }) => to.returnsADay,
      further_m: ({ to }) => to.furtherM,
    },
  );
}

export function movesTable(moves: RebalancingMove[]): Table {
  return tableWith(moves, {
    order: (_, k) => k + 1,
    hour: (move) => move.hour,
    from_station: (move) => move.from.id,
    from_name: (move) => move.from.name,
    to_station: (move) => move.to.id,
    to_name: (move) => move.to.name,
    distance_m: (move) => move.distanceM,
    bikes: (move) => move.bikes,
    bikes_a_day: (move) => move.bikesADay,
    visits_a_day: (move) => move.visitsADay,
    won_a_day: (move) => move.wonADay,
    lost_a_day: (move) => move.lostADay,
    net_a_day: (move) => move.netADay,
  });
}

/** It has its columns even where it has no rows. */
function tableWith<Item>(items: Item[], columns: Record<string, (item: Item, position: number) => Row[string]>): Table {
  const cells = Object.entries(columns);
  if (items.length === 0) return Object.fromEntries(cells.map(([name]) => [name, []]));
  return tableOf(items.map((item, k) => Object.fromEntries(cells.map(([name, cell]) => [name, cell(item, k)]))));
}

function located({ point: [lon, lat], properties }: Feature): Row {
  return { ...properties, lon, lat };
}
