import { GEOMETRY_ROLE } from '@modeshare/geo';
import { inEveryPart, numberRole, textRole, type Roles } from '@modeshare/tables';

const MEAN = '(avg|average|mean|median|weighted|weightedavg|current|observed)?';
const DURATION = `^${MEAN}(trip|travel|journey|drive)?(time|duration|tt|jt)(in)?`;
const SPEED = `^${MEAN}(travel|journey)?speed(avg|mean)?(in)?`;
const LENGTH = '^(trip|route|link|segment)?(length|distance|dist)(in)?';

export const DURATION_ROLES: Roles = {
  seconds: { ...numberRole('trip_seconds secs', new RegExp(`${DURATION}(s|secs?|seconds)$`)), unit: 'seconds' },
  minutes: { ...numberRole('trip_minutes mins', new RegExp(`${DURATION}(mins?|minutes)$`)), unit: 'minutes' },
  duration: {
    ...numberRole(
      'travel_time journey_time',
      new RegExp(`^${MEAN}((trip|travel|journey|drive)(time|duration)|duration|tt|jt)$`),
    ),
    unit: 'seconds',
  },
};

export const SPEED_ROLES: Roles = {
  'speed-mph': numberRole('mph', new RegExp(`${SPEED}mph(mean)?$`)),
  'speed-kph': numberRole('kph kmh', new RegExp(`${SPEED}(kph|kmh|kmph|kmhr)(mean)?$`)),
  speed: numberRole('avg_speed', new RegExp(`${SPEED}$`)),
};

export const LENGTH_ROLES: Roles = {
  'length-m': numberRole('metres meters', new RegExp(`${LENGTH}(m|metres|meters)$`)),
  'length-km': numberRole('trip_km km', new RegExp(`${LENGTH}(km|kilometres|kilometers)$`)),
  'length-miles': numberRole('trip_miles miles', new RegExp(`${LENGTH}(mi|miles)$`)),
  distance: numberRole('length', new RegExp(`${LENGTH}$`)),
};

const [START, END] = ['(start|from|origin|pickup|o)', '(end|to|destination|dest|dropoff|d)'];
const [EAST, NORTH] = ['(longitude|lon|lng|long|x|easting)', '(latitude|lat|y|northing)'];
const coordinate = (end: string, axis: string): RegExp => new RegExp(`^(${end}(centroid)?${axis}|${axis}${end})$`);

export const END_ROLES: Roles = inEveryPart({
  'start-lon': numberRole('lon1 x1', coordinate(START, EAST)),
  'start-lat': numberRole('lat1 y1', coordinate(START, NORTH)),
  'end-lon': numberRole('lon2 x2', coordinate(END, EAST)),
  'end-lat': numberRole('lat2 y2', coordinate(END, NORTH)),
});

/** The header of an id that belongs to a stretch of road, and not to one trip. */
export const ROUTE_ID = /(route|link|segment|corridor|section)(id|no|code|ref)?$/;

export const TIME_ROLES: Roles = {
  route: textRole(
    'route_id link_id segment_id link segment',
    /(route|link|segment|corridor|section)id$/,
    /^(trip)?id$/,
    /^name$/,
  ),
  ...DURATION_ROLES,
  ...SPEED_ROLES,
  ...LENGTH_ROLES,
  ...END_ROLES,
  drives: numberRole('total_matches matches total_t samples sample_size observations n_trips n'),
  'drive-start': textRole(
    'trip_start_timestamp start_time started_at departure_time timestamp datetime',
    /(pickup|start)(date)?time(stamp)?$/,
    /^(rollup|measurement|record)(datetime|timestamp|tstamp)$/,
    /^(date|lastupdated|dataasof)$/,
  ),
  'drive-end': textRole('trip_end_timestamp end_time ended_at arrival_time', /dropoff(date)?time(stamp)?$/),
  'drive-hour': textRole('hour trip_start_hour start_hour hour_of_day time_of_day'),
  'route-geometry': GEOMETRY_ROLE,
};
