import { headerKey, numberRole, textRole, type Role, type Roles } from '@modeshare/tables';

const timeRole = (names: string, ...patterns: RegExp[]): Role => ({ ...textRole(names, ...patterns), type: 'time' });
const [START, END] = ['pickup|pu|origin|start|from|source', 'dropoff|do|destination|dest|end|to'];
const zoneAt = (end: string): RegExp =>
  new RegExp(`^(${end})(location|zone|taxizone|communityarea|area|taz)(id|code)?$`);
const placeAt = (end: string, axis: string): Role => ({
  type: 'number',
  aliases: [new RegExp(`^(${end})(centroid)?(${axis})$`)],
});
const withUnit = (names: string, unit: string): RegExp => new RegExp(`^(${names})(in)?(${unit})$`);
/** As in "Uber Price". */
const BRAND = '(uber|lyft)?';
const [DISTANCE, DURATION, WAIT] = [
  `${BRAND}(trip)?(distance|dist|length)`,
  '(trip|travel)?duration|(trip|travel)time',
  'wait(ing)?(time)?|eta',
];
const [MINUTES, SECONDS] = ['min|mins|minutes', 's|sec|secs|seconds'];

/** Charges beyond the base fare, in the columns of New York's records and Chicago's. */
export const FEES =
  'extra mta-tax improvement-surcharge congestion-surcharge cbd-congestion-fee airport-fee ehail-fee bcf sales-tax additional-charges'.split(
    ' ',
  );

const ENDS: Roles = {
  origin: textRole('origin_id', zoneAt(START), /^(location(id)?|zone(id)?|source|from|pickup)$/),
  destination: textRole('destination_id', zoneAt(END), /^(to|dropoff)$/),
};

const SHARED: Roles = {
  ...ENDS,
  'pickup-lon': placeAt(`${START}|`, 'lon|lng|long|longitude'),
  'pickup-lat': placeAt(`${START}|`, 'lat|latitude'),
  'dropoff-lon': placeAt(END, 'lon|lng|long|longitude'),
  'dropoff-lat': placeAt(END, 'lat|latitude'),
  service: textRole('service_type product product_name display_name ride_type tier name'),
  company: textRole('platform operator provider cab_type hvfhs_license_num'),
  'distance-km': numberRole('km trip_km', withUnit(DISTANCE, 'km|kilomet(re|er)s')),
  'distance-mi': numberRole('miles trip_miles', withUnit(DISTANCE, 'mi|miles')),
  'distance-m': numberRole('metres meters', withUnit(DISTANCE, 'm|met(re|er)s')),
  distance: numberRole('trip_distance', withUnit(DISTANCE, '')),
  'duration-min': numberRole('minutes trip_minutes', withUnit(DURATION, MINUTES)),
  'duration-s': numberRole('seconds trip_seconds', withUnit(DURATION, SECONDS)),
  duration: numberRole('trip_duration', withUnit(DURATION, '')),
  'wait-min': numberRole('wait_minutes', withUnit(WAIT, MINUTES)),
  'wait-s': numberRole('wait_seconds', withUnit(WAIT, SECONDS)),
  wait: numberRole('wait_time', withUnit(WAIT, '')),
  fare: numberRole(
    'fare_amount fare_amt base_passenger_fare base_fare',
    new RegExp(`^${BRAND}(price|cost|fare)(usd|eur|gbp)?$`),
  ),
  surge: numberRole('multiplier', new RegExp(`^${BRAND}surge(multiplier|multiple|factor)?$`)),
};

const [PICKUP, DROPOFF] = ['(tpep|lpep|trip)?(pickup|start)', '(tpep|lpep|trip)?(dropoff|end)'];
const timeOf = (event: string): RegExp => new RegExp(`^${event}(time|datetime|timestamp|at)(utc|local)?$`);
const dateOf = (event: string): RegExp => new RegExp(`^${event}date(utc|local)?$`);
const PLAIN_TIME = /^(local|utc)?(date)?(time|timestamp)(utc|local)?$/;
const PLAIN_DATE = dateOf('(local|utc)?');

/** Each `-date` holds the days of its `-time`, or the whole times where there is no such column. */
export const TRIP_RECORD_ROLES: Roles = {
  'pickup-time': timeRole('started_at', timeOf(PICKUP), PLAIN_TIME),
  'dropoff-time': timeRole('ended_at', timeOf(DROPOFF)),
  'request-time': timeRole('requested_at', timeOf('request')),
  'pickup-date': textRole('trip_date', dateOf(PICKUP), PLAIN_DATE),
  'dropoff-date': { type: 'text', aliases: [dateOf(DROPOFF)] },
  'request-date': { type: 'text', aliases: [dateOf('request')] },
  ...SHARED,
  base: textRole('dispatching_base_num dispatching_base_number base_number'),
  shared: textRole('shared_request_flag sr_flag shared_trip_authorized'),
  payment: textRole('payment_type'),
  'total-fare': numberRole('total_amount total_amt trip_total total'),
  tip: numberRole('tip_amount tip_amt tips'),
  tolls: numberRole('tolls_amount tolls_amt toll'),
  ...Object.fromEntries(FEES.map((fee) => [fee, numberRole(fee === 'extra' ? 'extras surcharge' : fee)])),
};

export const QUOTE_ROLES: Roles = {
  'quote-time': timeRole('quoted_at request_time', PLAIN_TIME),
  'quote-date': textRole('request_date', PLAIN_DATE),
  ...SHARED,
};

export const ZONE_LABEL_ROLES: Roles = {
  borough: textRole('boro boro_name borough_name'),
  area: textRole('pickup_area taste_area'),
  district: textRole('puma district_id district_name'),
  airport: textRole('is_airport'),
};

export const ZONE_TABLE_KEYS: Roles = { ...ENDS, hour: numberRole('hour_of_day hr') };

export const ZONE_TABLE_VALUES = {
  'transit-minutes': numberRole(
    'minutes transit_time transit_min travel_minutes travel_time_min duration_min time_min',
  ),
  'taxi-wait-minutes': numberRole('minutes wait_minutes wait_min taxi_wait_min'),
  'market-size': numberRole('trips travellers travelers trips_an_hour trips_per_hour total_trips size'),
} satisfies Roles;

export const FEE_ROLES = {
  fee: {
    ...numberRole('charge fee_amount congestion_charge congestion_fee surcharge amount', /^(fee|charge)(usd|eur|gbp)$/),
    required: true,
  },
  'fee-zones': textRole(
    'zones zone zone_ids zone_id location_id location_ids boroughs borough areas area districts district where',
  ),
  'fee-applies': textRole('applies applies_to trip_end trips_that direction'),
  'fee-days': textRole('days day day_of_week weekdays weekday'),
  'fee-hours': textRole('hours hour times time when'),
  'fee-services': textRole('services service companies company operators operator platform'),
} satisfies Roles;

export const RIDE_HAIL_ROLES: Roles = {
  ...FEE_ROLES,
  ...TRIP_RECORD_ROLES,
  ...QUOTE_ROLES,
  ...ZONE_LABEL_ROLES,
  ...ZONE_TABLE_KEYS,
  ...ZONE_TABLE_VALUES,
  /** Names the column of times, and says that it is in UTC. */
  'time-utc': { type: 'time', aliases: [] },
};

/** Whether these are the columns of New York's Taxi and Limousine Commission, whose units and clock are known. */
export function tlcSchemaOf(headers: string[]): 'taxi' | 'for-hire' | undefined {
  const keys = headers.map(headerKey);
  if (keys.some((key) => /^(dispatchingbasenum(ber)?|hvfhslicensenum)$/.test(key))) return 'for-hire';
  return keys.some((key) => /^([tl]peppickupdatetime|mtatax)$/.test(key)) ? 'taxi' : undefined;
}
