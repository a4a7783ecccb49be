import type { Point } from '@modeshare/network';
import { normal, seededStream, type Random } from '@modeshare/numerics';
import { featureCollection, toLonLat, type PackedFile, type TextFile } from '../files.js';
import {
  busyness,
  COMPANIES,
  driveMinutes,
  rideCity,
  SERVICES,
  TASTES,
  taxiWait,
  transitMinutes,
  ZONE_M,
  type City,
  type MarketSize,
  type RideWorld,
} from './city.js';
import { CsvWriter } from './csv-writer.js';
import { baseFare, Riders, type Ride } from './riders.js';
import type { Conditions } from './supply.js';

/** A Monday. */
const START_MS = Date.UTC(2025, 5, 2);
/** One app trip in this many is surveyed, which at the paper's size gives about as many as it had. */
const SURVEYED_ONE_IN = 500;
const WHOLE_TRIP = 'pickup_time,dropoff_time,origin,destination,distance_km,fare';

/** What the simulator used, and what its riders gained by their own utilities. */
export type RideTruth = { tastes: typeof TASTES; days: number } & Riders['truth'];

/** A generated city's taxi and app market, a week of files at a time. `truth.json` comes last. */
export function* rideHailFiles(
  size: MarketSize,
  seed: number,
  world: RideWorld = {},
): Generator<TextFile | PackedFile> {
  const random = seededStream(seed, 0);
  const city = rideCity(size, random);
  const rain: boolean[] = [];
  for (let hour = 0; hour < 24 * (size.firstDay + size.days); hour++)
    rain.push(random() < (rain[hour - 1] ? 0.7 : 0.03));
  yield* tablesOf(city, rain);

  const riders = new Riders(city, seededStream(seed, 1), world);
  const survey = new CsvWriter(`platform,service,${WHOLE_TRIP}`, START_MS);
  const writeWhole = (
    to: CsvWriter,
    { minute, wait, minutes, origin, destination, km, fare }: Ride,
    isAsked: boolean,
  ): void =>
    to
      .time(minute + (isAsked ? wait : 0))
      .time(minute + (isAsked ? wait : 0) + minutes)
      .whole(origin + 1)
      .whole(destination + 1)
      .decimal(km)
      .decimal(fare)
      .endRow();
  const end = 96 * (size.firstDay + size.days);
  for (let first = 96 * size.firstDay; first < end; first += 7 * 96) {
    const [taxis, apps, quotes] = [
      WHOLE_TRIP,
      size.pickUpsOnly ? 'platform,pickup_time,origin' : `platform,service,request_time,${WHOLE_TRIP}`,
      'platform,service,time,origin,destination,distance_km,duration_min,price,surge,wait_min',
    ].map((header) => new CsvWriter(header, START_MS));
    const take = (ride: Ride): void => {
      const { company, name } = SERVICES[ride.service];
      if (company < 0) return writeWhole(taxis, ride, false);
      if (!size.pickUpsOnly) return writeWhole(apps.text(COMPANIES[company]).text(name).time(ride.minute), ride, true);
      apps
        .text(COMPANIES[company])
        .time(ride.minute)
        .whole(ride.origin + 1)
        .endRow();
      if (random() * SURVEYED_ONE_IN < 1) writeWhole(survey.text(COMPANIES[company]).text(name), ride, false);
    };
    for (let period = first; period < Math.min(first + 7 * 96, end); period++)
      writeQuotes(quotes, city, period, riders.travel(period, rain[period >> 2], take), random);
    const week = new Date(START_MS + 900_000 * first).toISOString().slice(0, 10);
    if (riders.truth.taxiTrips > 0) yield { name: `trips-taxi-${week}.csv.gz`, bytes: taxis.finish() };
    yield { name: `trips-apps-${week}.csv.gz`, bytes: apps.finish() };
    yield { name: `quotes-${week}.csv.gz`, bytes: quotes.finish() };
  }
  if (size.pickUpsOnly) yield { name: 'survey.csv.gz', bytes: survey.finish() };
  const truth: RideTruth = { tastes: TASTES, days: size.days, ...riders.truth };
  yield { name: 'truth.json', text: `${JSON.stringify(truth, null, 2)}\n` };
}

/** One for each zone and service, to a destination drawn at random. A taxi's is the wait if it is hailed by app. */
function writeQuotes(to: CsvWriter, { zones }: City, period: number, conditions: Conditions[][], random: Random): void {
  const crowding = 1.5 * Math.max(0, busyness(Math.floor((period % 96) / 4)) - 1);
  zones.forEach((zone, origin) => {
    const destination = Math.floor(random() * zones.length);
    const { km } = zone.routes[zones[destination].district];
    SERVICES.forEach(({ name, company, wait }, service) => {
      const { surge = 1, slowness = NaN } = company < 0 ? {} : conditions[origin][company];
      to.text(COMPANIES[company] ?? name)
        .text(name)
        .time(15 * period)
        .whole(origin + 1)
        .whole(destination + 1);
      to.decimal(km)
        .decimal(driveMinutes(km))
        .decimal(surge * baseFare(service, km))
        .decimal(surge);
      to.decimal(
        company < 0 ? (3 * zone.remoteness + crowding) * Math.exp(0.1 * normal(random)) : wait * slowness,
      ).endRow();
    });
  });
}

function tablesOf({ zones, districts }: City, rain: boolean[]): TextFile[] {
  const table = (name: string, header: string, rows: unknown[][]): TextFile => ({
    name,
    text: `${[header, ...rows.map((row) => row.join())].join('\n')}\n`,
  });
  const hours = Array.from({ length: 24 }, (_, hour) => hour);
  const routes = zones.flatMap((zone, z) =>
    zone.routes.map((route, d) => ({ ...route, zone, ends: [z + 1, districts[d][0] + 1] })),
  );
  const square = ([x, y]: Point): Point[] => [
    [x, y],
    [x + ZONE_M, y],
    [x + ZONE_M, y + ZONE_M],
    [x, y + ZONE_M],
    [x, y],
  ];
  const features = zones.map(({ corner, borough, area, district, isAirport }, z) => ({
    properties: {
      zone_id: z + 1,
      name: isAirport ? 'Airport' : `Zone ${z + 1}`,
      borough,
      area,
      district: `District ${district + 1}`,
    },
    geometry: { type: 'Polygon', coordinates: [square(corner).map(toLonLat)] },
  }));
  return [
    { name: 'zones.geojson', text: featureCollection(features) },
    table(
      'weather.csv',
      'time,rain_mm',
      rain.map((isWet, hour) => [new Date(START_MS + 3_600_000 * hour).toISOString().slice(0, 16), isWet ? 1.5 : 0]),
    ),
    table(
      'transit.csv',
      'origin,destination,minutes',
      routes.map(({ ends, km, zone }) => [...ends, transitMinutes(km, zone).toFixed(1)]),
    ),
    table(
      'taxi-waits.csv',
      'zone,minutes',
      zones.map((zone, z) => [z + 1, (taxiWait(zone) + 2).toFixed(1)]),
    ),
    table(
      'market-sizes.csv',
      'origin,destination,hour,trips',
      routes.flatMap(({ ends, travellers }) =>
        hours.map((hour) => [...ends, hour, (4 * travellers * busyness(hour)).toFixed(4)]),
      ),
    ),
  ];
}
