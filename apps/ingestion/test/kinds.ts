import { readHistory, readWeather } from '@modeshare/bike-share-inputs';
import {
  readCounts,
  readLinks,
  readPopulation,
  readTimes,
  readTrips,
  readWidths,
  readZones,
  readZoneTraits,
} from '@modeshare/city-inputs';
import { readTable } from '@modeshare/formats';
import { readSeries, readUse } from '@modeshare/fuel-inputs';
import { readSales } from '@modeshare/price-inputs';
import { MEASURES } from '@modeshare/ride-hail';
import { readRideRecords } from '@modeshare/ride-hail-inputs';
import { STATIONS } from '#inputs/bike-share';
import { file } from '#inputs/files';
import { day, money, share, time } from '#inputs/forms';

const OPTIONS = { timeZone: 'UTC' };
const PEAK = { fromHour: 7, toHour: 10 };
const minuteOf = (iso: string) => Date.parse(`${iso}Z`) / 60_000;
const valueOf = async (reading) => (await reading).value;
const [EIGHT, NINE] = ['2024-01-25T08:00', '2024-01-25T09:00'];
const STATUS = `station,time,bikes\n1,${EIGHT},3\n2,${EIGHT},0\n1,${NINE},2\n2,${NINE},1`;
const CLOCK = Float64Array.of(minuteOf(EIGHT), minuteOf(NINE));

const history = (files) =>
  valueOf(readHistory({ status: file(STATUS), stations: file(STATIONS), trips: [], ...files }, OPTIONS));
const series = async (files) => {
  const { months, values } = await valueOf(readSeries(files, OPTIONS));
  return { months, values };
};

/** In order of time, since the reader gives them in none. */
async function records(files, kind) {
  const { weeks } = await valueOf(readRideRecords(files, OPTIONS, { kind }));
  const rowsOf = (week) =>
    Array.from(week.minute, (minute: number, row) => ({
      week: week.week,
      minute,
      origin: week.zones[week.origin[row]],
      service: week.services[week.service[row]].name,
      ...Object.fromEntries(MEASURES.map((name) => [name, week[name]?.[row]])),
    }));
  return [...weeks].flatMap(rowsOf).sort((a, b) => a.minute - b.minute);
}

/** Each kind of table: a small one, its reader, and some of what it must give. */
// prettier-ignore
export const KINDS = {
  'trips between zones': {
    rows: [['origin', 'destination', 'all', 'car_driver'], ['007', 'Café', 1200, 800.5], ['Café', '007', 30, 10]],
    read: (files) => valueOf(readTrips(files, OPTIONS)),
    gives: { origin: ['007', 'Café'], trips: Float64Array.of(1200, 30), drivers: Float64Array.of(800.5, 10) },
  },
  links: {
    rows: [['from_node_id', 'to_node_id', 'time', 'capacity', 'toll'], ['007', 'é', 1.5, 1800, money(2.5)]],
    read: (files) => valueOf(readLinks(files, OPTIONS)),
    gives: { to: ['é'], capacity: Float64Array.of(1800), toll: Float64Array.of(2.5) },
  },
  zones: {
    rows: [['zone_id', 'name', 'lon', 'lat'], ['007', 'Évora', -7.9071, 38.571], ['7', 'Beja', -7.86, 38.01]],
    read: (files) => valueOf(readZones(files, OPTIONS)),
    gives: [{ id: '007', name: 'Évora', centre: [-7.9071, 38.571] }, { id: '7' }],
  },
  population: {
    rows: [['name', 'lon', 'lat', 'population', 'jobs'], ['Évora', -7.9071, 38.571, 1200, 80.5], ['Beja', -7.86, 38.01, 30, 0]],
    read: (files) => valueOf(readPopulation(files, OPTIONS, { within: [-9, 37, -7, 39] })),
    gives: { lon: Float64Array.of(-7.9071, -7.86), residents: Float64Array.of(1200, 30), jobs: Float64Array.of(80.5, 0) },
  },
  counts: {
    rows: [
      ['site_id', 'road_name', 'lon', 'lat', 'timestamp', 'volume'],
      ['007', 'Rue Léon', 2.35, 48.89, time(EIGHT), 1200],
      ['007', 'Rue Léon', 2.35, 48.89, time(NINE), 1000],
      ['007', 'Rue Léon', 2.35, 48.89, time('2024-01-25T20:00'), 50],
    ],
    read: (files) => valueOf(readCounts(files, OPTIONS, PEAK)).then(({ motor }) => motor),
    gives: [{ road: 'Rue Léon', vehicles: 1100 }],
  },
  'observed times': {
    rows: [
      ['segment_id', 'start_lon', 'start_lat', 'end_lon', 'end_lat', 'timestamp', 'trip_seconds'],
      ['é', 2.3, 48.8, 2.4, 48.85, time(EIGHT), 1200],
      ['é', 2.3, 48.8, 2.4, 48.85, time('2024-01-25T20:00'), 600],
    ],
    read: (files) => valueOf(readTimes(files, OPTIONS, PEAK)),
    gives: [{ minutes: 20 }],
  },
  widths: {
    rows: [['way_id', 'width_m', 'length_m'], ['é', 7.5, 1500], ['é', 9.5, 500], ['007', 6, 20]],
    read: (files) => valueOf(readWidths(files, OPTIONS)),
    gives: { id: ['é', '007'], widthM: Float64Array.of(8, 6) },
  },
  'zone traits': {
    rows: [['zone_id', 'median_income', 'car_ownership'], ['007', money(52_000), share(0.455)], ['é', money(900.5), share(0.8)]],
    read: (files) => valueOf(readZoneTraits(files, OPTIONS)),
    gives: { id: ['007', 'é'], income: Float64Array.of(52_000, 900.5), carOwnership: Float64Array.of(0.455, 0.8) },
  },
  'data for a regression': {
    rows: [['mean_fare', 'share', 'city'], [money(1234.5), share(0.125), 'Évora'], [money(2), share(1), 'Beja']],
    read: async (files) => {
      const role = (header) => [header, { type: 'number or text', aliases: [], header }];
      const roles = Object.fromEntries(['mean_fare', 'share', 'city'].map(role));
      const data = await valueOf(readTable(files, roles, OPTIONS));
      return [[...data.numbers('mean_fare')], [...data.numbers('share')], data.text('city')];
    },
    gives: [[1234.5, 2], [0.125, 1], ['Évora', 'Beja']],
  },
  'station status': {
    rows: [
      ['station_id', 'last_updated', 'num_bikes_available', 'is_renting'],
      ['1', time(EIGHT), 3, 'true'], ['2', time(EIGHT), 0, 'true'], ['1', time(NINE), 2, 'true'], ['2', time(NINE), 7, 'false'],
    ],
    read: (status) => history({ status }),
    gives: { history: { minute: CLOCK, bikes: Int16Array.of(3, 0, 2, -2) } },
  },
  'station status, a column for each station': {
    rows: [['time', '1', '2'], [time(EIGHT), 3, 0], [time(NINE), 2, 1]],
    read: (status) => history({ status }),
    gives: { history: { minute: CLOCK, bikes: Int16Array.of(3, 0, 2, 1) } },
  },
  stations: {
    rows: [['station_id', 'name', 'lon', 'lat'], ['1', 'Bjørvika', 10.751, 59.907], ['2', 'Tøyen', 10.77, 59.91]],
    read: (stations) => history({ stations }),
    gives: { history: { stations: [{ name: 'Bjørvika', place: [10.751, 59.907] }, { name: 'Tøyen' }] } },
  },
  'trips between stations': {
    rows: [['started_at', 'ended_at', 'start_station_id', 'end_station_id'], [time(EIGHT), time(NINE), '2', '1']],
    read: (trips) => history({ trips }),
    gives: { trips: { from: Int32Array.of(1), startMinute: CLOCK.slice(0, 1), endMinute: CLOCK.slice(1) } },
  },
  weather: {
    rows: [['time', 'temp_c', 'humidity'], [time(EIGHT), -1.5, share(0.75)], [time(NINE), 2, share(0.5)]],
    read: (files) => valueOf(readWeather(files, OPTIONS, { minute: CLOCK, localMinute: CLOCK })),
    gives: { localMinute: CLOCK, temperatureC: Float64Array.of(-1.5, 2), humidity: Float64Array.of(75, 50) },
  },
  'ride-hail trips': {
    rows: [
      ['pickup_time', 'dropoff_time', 'origin', 'service', 'distance_m', 'fare'],
      [time(EIGHT), time('2024-01-25T08:20'), '007', 'Vélo', 2500, money(12.5)],
      [time('2024-01-25T13:00'), time('2024-01-25T13:05'), '7', 'Vélo', 500, money(6)],
    ],
    read: (files) => records(files, 'trips'),
    gives: [
      { origin: '007', service: 'Vélo', minute: 3 * 1440 + 480, minutes: 20, km: 2.5, fare: 12.5 },
      { origin: '7', minute: 3 * 1440 + 780, minutes: 5, km: 0.5, fare: 6 },
    ],
  },
  'ride-hail quotes': {
    rows: [['time', 'price', 'surge_multiplier', 'wait_min'], [time(EIGHT), money(12.5), 1.25, 3]],
    read: (files) => records(files, 'quotes'),
    gives: [{ fare: 12.5, surge: 1.25, wait: 3 }],
  },
  ridership: {
    rows: [['station_id', 'service_date', 'rides'], ['é', day('2024-01-24'), 1200], ['é', day('2024-01-25'), 999.5]],
    read: (files) => valueOf(readUse(files, OPTIONS)),
    gives: [{ units: ['é'], series: [{ name: 'weekday', value: Float64Array.of(1099.75) }, { name: 'all days' }] }],
  },
  'fuel prices': {
    rows: [['week_of', 'gas_price'], [day('2024-01-15'), money(3.125)], [day('2024-01-22'), money(3.5)]],
    read: series,
    gives: { months: [2024 * 12], values: [3.3125] },
  },
  'a price index': {
    rows: [['observation_date', 'cpi'], [day('2023-12-01'), 999.5], [day('2024-01-01'), 1002], [day('2024-02-01'), 1003.25]],
    read: series,
    gives: { months: [2024 * 12 - 1, 2024 * 12, 2024 * 12 + 1], values: [999.5, 1002, 1003.25] },
  },
  sales: {
    rows: [['date', 'product_id', 'unit_price', 'quantity'], [day('2024-01-24'), 'é', money(1.5), 1200], [day('2024-01-25'), '007', money(1100), 3]],
    read: (files) => valueOf(readSales(files, OPTIONS)),
    gives: { periods: [{ label: '2024-01-24' }, { label: '2024-01-25' }], products: ['é', '007'], price: Float64Array.of(1.5, 1100) },
  },
};
