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
  const rows = stations.flatMap(({ id, name, goTo }) =>
    goTo.map((other) => ({
      station: id,
      name,
      to_station: other.id,
      to_name: other.name,
      returns_a_day: other.returnsADay,
      further_m: other.furtherM,
    })),
  );
  return rows.length > 0 ? tableOf(rows) : { station: [] };
}

export function movesTable(moves: RebalancingMove[]): Table {
  const rows = moves.map((move, k) => ({
    order: k + 1,
    hour: move.hour,
    from_station: move.from.id,
    from_name: move.from.name,
    to_station: move.to.id,
    to_name: move.to.name,
    distance_m: move.distanceM,
    bikes: move.bikes,
    bikes_a_day: move.bikesADay,
    visits_a_day: move.visitsADay,
    won_a_day: move.wonADay,
    lost_a_day: move.lostADay,
    net_a_day: move.netADay,
  }));
  return rows.length > 0 ? tableOf(rows) : { order: new Float64Array() };
}

function located({ point: [lon, lat], properties }: Feature): Row {
  return { ...properties, lon, lat };
}
