import { RIDE_END_ROLES } from '@modeshare/city-inputs';
import { locationRoles } from '@modeshare/geo';
import { numberRole, textRole, type Roles } from '@modeshare/tables';
import { WEATHER_ROLES } from './weather-columns.js';

const STATION_ID = 'station_id station_code station_number station_no dock_id place_id number id uid code';
const STATION_NAME = 'station_name name nom_station nom common_name place_name stop_name';

export const STATION_ROLES: Roles = {
  station: textRole(STATION_ID),
  'station-name': textRole(STATION_NAME),
  // Docks are read as text: a study can do without them, so a value such as "unknown" is no fault.
  'station-capacity': textRole('capacity total_docks num_docks nb_docks dock_count docks_total bike_stands dpcapacity'),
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
  'docks-free': textRole(
    'num_docks_available docks_available available_docks free_docks empty_docks nb_empty_docks empty_slots free_slots available_bike_stands',
  ),
  renting: textRole('is_renting in_service status status_value'),
  installed: textRole('is_installed'),
  returning: textRole('is_returning'),
  /** Where a station has a row for each type of bike. */
  'bike-type': textRole('vehicle_type_id vehicle_type rideable_type'),
  ...STATUS_TIME_ROLES,
  /** When the station last spoke, which may be long before the poll. */
  'status-reported': textRole('last_reported last_update updated_at updated last_communication_time duedate'),
};

const START = 'start|origin|departure|checkout|unlock|retiro|origen|inicio|depart|debut';
const END = '(?<!week)end|stop(?=time|date)|destination|arrival|return|(?<!un)lock|arribo|destino|fin|arrivee';
const STATION = 'station|dock|kiosk|terminal|estacion|emplacement';
/** What publishers put after a time's name: its clock, its unit, or what it is the time of. */
const TIME_SUFFIX = '(local|utc|ms|recorrido|(del)?viaje)?';

/** Headers with both words in either order. Some publishers put a section's name or number first, so any may lead. */
function headersWith(end: string, word: string, suffix = ''): RegExp[] {
  return ['^', ''].flatMap((lead) =>
    [`(${end})(${word})`, `(${word})(de)?(${end})`].map((words) => new RegExp(`${lead}${words}${suffix}$`)),
  );
}

function tripEndRoles(end: string, side: string, words: string, times: string, dates: string): Roles {
  const at = `${words}|^${side}|(?<=station)${side}`;
  const id = 'id|code|number|no|pk';
  const days = textRole(dates, ...headersWith(words, 'date|fecha', TIME_SUFFIX));
  const clock = textRole(times, ...headersWith(words, '(date)?time(stamp)?|hora|heure|(del)?viaje', TIME_SUFFIX));
  return {
    [`ride-${end}`]: { ...clock, aliases: [...clock.aliases, ...days.aliases] },
    // Where a file splits each time in two.
    [`ride-${end}-date`]: days,
    [`ride-${side}`]: {
      type: 'text',
      aliases: [...headersWith(at, `(${STATION})(${id})|id(${STATION})`), new RegExp(`^(${words})id$`)],
    },
    [`ride-${side}-name`]: { type: 'text', aliases: headersWith(at, `(nombre|nom)?(${STATION})(name)?`) },
  };
}

export const STATION_TRIP_ROLES: Roles = {
  ...tripEndRoles(
    'start',
    'from',
    START,
    'started_at start_time start_datetime departure_time departure checkout_time',
    'start_date checkout_date',
  ),
  ...tripEndRoles(
    'end',
    'to',
    END,
    'ended_at end_time stop_time end_datetime arrival_time return return_time',
    'end_date stop_date return_date',
  ),
  'ride-id': textRole('trip_id rental_id viaje_id id_recorrido bike_id bike_number bici', /(trip|rental)id$/),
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
