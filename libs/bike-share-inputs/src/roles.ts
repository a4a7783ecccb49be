import { RIDE_END_ROLES } from '@modeshare/city-inputs';
import { numberRole, textRole, type Role, type Roles } from '@modeshare/tables';
import { locationRoles } from './locations.js';
import { WEATHER_ROLES } from './weather-columns.js';

const STATION_ID = 'station_id station_code station_number station_no dock_id place_id number id uid code';
const STATION_NAME = 'station_name name nom_station nom common_name place_name stop_name';

export const STATION_ROLES: Roles = {
  station: textRole(STATION_ID),
  'station-name': textRole(STATION_NAME),
  ...locationRoles('station'),
};

/** Other ids that trip files know a station by. */
export const STATION_LIST_ROLES: Roles = { ...STATION_ROLES, 'station-alias': textRole('short_name terminal_name') };

export const STATUS_TIME_ROLES: Roles = {
  'status-time': textRole(
    'timestamp datetime last_updated time polled_at fetched_at scraped_at retrieved_at recorded_at ts moment',
    /^(snapshot|poll|query|request|execution|harvest|scrape|fetch|local|utc)(date)?time(stamp)?$/,
    /^(date)?time(stamp)?(utc|local)$/,
  ),
  'status-date': textRole('date day'),
};

export const STATUS_ROLES: Roles = {
  ...STATION_ROLES,
  bikes: numberRole(
    'num_bikes_available num_vehicles_available bikes_available available_bikes free_bikes',
    /^(num|nb|n|numberof|total)?(available|avail|free)?(bikes|bicycles|vehicles)(available|avail|count)?$/,
    /^(bikecount|available)$/,
  ),
  renting: textRole('is_renting in_service status status_value'),
  installed: textRole('is_installed'),
  ...STATUS_TIME_ROLES,
  /** When the station last spoke, which may be long before the poll. */
  'status-reported': textRole('last_reported last_update updated_at updated last_communication_time duedate'),
};

function stationAt(end: string, suffix: string): Role {
  const names = [`^(${end})(station|dock|kiosk)${suffix}$`, `^(station|dock|kiosk)${suffix}(${end})$`];
  return { type: 'text', aliases: names.map((name) => new RegExp(name)) };
}

const [START, END] = ['start|from|origin|departure|checkout', 'end|to|destination|arrival|return'];

export const STATION_TRIP_ROLES: Roles = {
  'ride-start': {
    ...textRole('started_at start_time start_datetime departure_time departure checkout_time start_date'),
    required: true,
  },
  'ride-end': textRole('ended_at end_time stop_time end_datetime arrival_time return return_time end_date stop_date'),
  // Where a file splits each time in two.
  'ride-start-date': textRole('start_date checkout_date'),
  'ride-end-date': textRole('end_date stop_date return_date'),
  'ride-id': textRole('trip_id rental_id bike_id bike_number'),
  'ride-from': stationAt(START, '(id|code|number|no)'),
  'ride-to': stationAt(END, '(id|code|number|no)'),
  'ride-from-name': stationAt(START, '(name)?'),
  'ride-to-name': stationAt(END, '(name)?'),
  ...Object.fromEntries(Object.entries(RIDE_END_ROLES).map(([name, { type, aliases }]) => [name, { type, aliases }])),
};

export const PLACE_ROLES: Roles = {
  'place-category': textRole('category poi_type place_type amenity fclass kind type class mode'),
  'place-name': textRole('name stop_name station_name nom_gare nom label'),
  'place-weight': { ...numberRole('weight size'), least: 0 },
  ...locationRoles('place'),
};

export const RESIDENT_ROLES: Roles = {
  residents: numberRole(
    'population pop people inhabitants persons usual_residents habitants einwohner',
    /^(tot|total)?(pop|population|residents)(tot|total|count)?\d*$/,
  ),
  ...locationRoles('residents'),
};

export const DISTRICT_ROLES: Roles = {
  district: textRole('district_id district_code district_name arrondissement borough ward neighbourhood neighborhood'),
};

export const CHANGE_ROLES: Roles = {
  change: textRole('action change_type operation'),
  'change-station': textRole(`station ${STATION_ID}`),
  'change-name': textRole(STATION_NAME),
  ...locationRoles('change'),
};

export const BIKE_SHARE_ROLES: Roles = {
  ...STATION_LIST_ROLES,
  ...STATUS_ROLES,
  ...STATION_TRIP_ROLES,
  ...WEATHER_ROLES,
  ...PLACE_ROLES,
  ...RESIDENT_ROLES,
  ...DISTRICT_ROLES,
  ...CHANGE_ROLES,
};
