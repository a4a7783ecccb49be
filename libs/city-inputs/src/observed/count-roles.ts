import { GEOMETRY_ROLE } from '@modeshare/geo';
import { inEveryPart, numberRole, textRole, type Roles } from '@modeshare/tables';

/** Headers that may number the rows, and so need not name a site. */
export const ROW_IDS = 'id objectid fid';

export const FLOW_ROLES = {
  'vehicles-per-hour': numberRole(
    'vph veh_h veh_hr veh_per_hour hourly_flow hourly_volume flow_per_hour',
    /^(am|morning)?peak(hour|hr)?(flow|volume|vol|count|vehicles?|traffic)?$/,
    /^(flow|volume|vol|count|traffic)(vph|vehh|vehhr|vehiclesperhour|ampeak|peakhour)$/,
  ),
  'vehicles-per-day': numberRole(
    'aadt aadf adt aawt aawdt awdt vpd dtv tmja veh_day',
    /^(aadt|aadf|adt|aawt|awdt|dtv|tmja)(\d\d|\d{4}|total|allvehicles|vn)$/,
    /^(annual)?(average|avg|mean)?(annual)?(daily|weekday|24h|24hr|24hour)(flow|volume|vol|count|vehicles|traffic)(volume|count)?$/,
    /^(flow|volume|vol|count|traffic)(vpd|vehday|perday|vehiclesperday|24h)$/,
  ),
  vehicles: numberRole(
    'all_motor_vehicles all_motor_ motor_vehicles total_passing_vehicle_volume total_vehicles all_vehicles ' +
      'vehicle_count vehicle_volume traffic_volume traffic_count total_volume total_flow volume vol flow count total',
  ),
  'entering-vehicles': numberRole(
    'tev',
    /^(total|daily|(am)?peak(hour)?)?entering(flow|volume|vol|vehicles|traffic|aadt|adt)?$/,
  ),
  'passing-vehicles': { type: 'number', aliases: [] },
} satisfies Roles;

/** "Bicycle" or "cycle" alone is more often a street's tag, or the timing of a signal. */
export const CYCLISTS = '(?:pedalcycl(?:es?|ists?)?|cyclists|bicyclists|(?:bi)?cycles|bikes)';
const CYCLIST = `(?:${CYCLISTS}|cyclist|(?:bi)?cycle|bike)`;
const AMOUNT = '(?:flow|volume|vol|counts?|traffic|total)';

export const CYCLE_FLOW_ROLES = {
  'cyclists-per-hour': numberRole(
    'hourly_cyclists',
    new RegExp(`^(am|morning)?peak(hour|hr)?${CYCLIST}${AMOUNT}?$`),
    new RegExp(`^${CYCLIST}${AMOUNT}?(perhour|ampeak|peakhour)$`),
  ),
  'cyclists-per-day': numberRole(
    'aadb aadbt adb',
    new RegExp(`^(annual)?(average|avg|mean)?(daily|aad[tf]|adt)${CYCLIST}${AMOUNT}?$`),
    new RegExp(`^${CYCLIST}${AMOUNT}?(perday|daily|aad[tf]|adt)$`),
  ),
  'count-cyclists': numberRole(
    'pedal_cycles',
    new RegExp(`^(${CYCLISTS}|(all|number|${AMOUNT})(of)?${CYCLIST}${AMOUNT}?|${CYCLIST}${AMOUNT})$`),
  ),
} satisfies Roles;

/** These tell the count of a whole junction from that of a street, and name its parts. */
const JUNCTION_ROLES: Roles = {
  'count-type': textRole('count_kind survey_type study_type site_type location_type'),
  'count-junction': textRole('junction intersection junction_name intersection_name junction_id intersection_id'),
  'count-location': textRole('location_name site_name location_description location description'),
  'count-arm': textRole('approach arm leg from_arm'),
  'count-movement': textRole('movement turn turning_movement to_arm'),
};

/** A column for each direction, where a row holds several. */
export const DIRECTION_ROLES: Roles = Object.fromEntries(
  ['north', 'east', 'south', 'west'].map((way) => [
    `${way}bound`,
    numberRole(`${way[0]}b`, new RegExp(`^(${way[0]}b|${way}bound)(flow|volume|vol|count|aadt|adt)$`)),
  ]),
);

export const PLACE_ROLES = inEveryPart({
  'count-lon': numberRole('longitude lon lng long x x_coord easting'),
  'count-lat': numberRole('latitude lat y y_coord northing'),
  'count-geometry': GEOMETRY_ROLE,
});

export const COUNT_ROLES: Roles = {
  site: textRole(
    'count_point_id count_poin count_point cp site_id site_no site_number station_id station counter_id counter ' +
      `sensor_id detector_id location_id segment_id ${ROW_IDS}`,
  ),
  road: textRole('road_name street street_name roadway_name road_number route_name ref name'),
  direction: textRole('direction_of_travel direction_ travel_direction dir heading bearing'),
  'count-part': textRole('lane lane_no lane_number lane_id vehicle_class vehicle_type'),
  'count-mode': textRole('mode travel_mode transport_mode user_type road_user class'),
  'count-year': numberRole('year yr aadf_year aadt_year year_record'),
  'count-date': textRole(
    'date_of_count timestamp datetime date_time date start_time start_date survey_date latest_count_date',
  ),
  'count-hour': textRole('hour hr hh hour_of_day start_hour hour_beginning time_of_day'),
  'count-minute': numberRole('minute mm'),
  'by-direction': textRole('directional_volumes', /(volume|flow|count)s?by(each)?direction/),
  ...JUNCTION_ROLES,
  ...FLOW_ROLES,
  ...CYCLE_FLOW_ROLES,
  ...DIRECTION_ROLES,
  ...PLACE_ROLES,
};
