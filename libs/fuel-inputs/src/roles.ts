import { numberRole, textRole, type Roles } from '@modeshare/tables';

export const DATE_ROLES: Roles = {
  date: textRole(
    'service_date count_date month_beginning date_time datetime observation_date week_of week effective_date year_month yyyymm timestamp time_period ref_date mmm_yy',
    /^(week|period|quarter)(end|ending|ended|start|starting|beginning|commencing)(date)?$/,
  ),
  year: textRole('yr year_record'),
  month: textRole('period mon month_record'),
  quarter: textRole('qtr'),
  day: textRole('day_of_month day_record'),
  hour: textRole('hour_of_day hr time'),
};

export const USE_ROLES: Roles = {
  ...DATE_ROLES,
  unit: textRole(
    'station_id stop_id counter_id site_id atr_id atr count_point_id route_id line_id unit_id station stop counter site route line branch corridor location station_name stationname ntd_id 5_digit_ntd_id',
  ),
  direction: textRole('dir travel_dir direction_of_travel'),
  lane: textRole('travel_lane'),
  'day-type': textRole('daytype service_day type_of_day'),
  class: textRole('vehicle_class fhwa_class class_id'),
  measure: textRole('metric indicator variable statistic uom unit_of_measure'),
  count: numberRole(
    'rides ridership boardings entries passengers riders upt trips traffic_volume volume vehicles traffic flow unlinked_passenger_trips obs_value value',
  ),
};

export const SERIES_ROLES: Roles = {
  ...DATE_ROLES,
  price: numberRole('value obs_value index cpi fare gas_price gasoline_price fuel_price'),
  series: textRole('series_id msn series_description'),
};

const route = textRole('route_id corridor market');

export const FUEL_ROUTE_ROLES: Roles = {
  route: { ...route, required: true },
  'market-size': { ...numberRole('size trips_a_day travellers travelers population'), required: true },
  fuel: { ...numberRole('gallons litres liters', /^(fuel|gallons|litres|liters)(a|per)trip$/), required: true },
  fare: { ...numberRole('transit_fare'), least: 0 },
};

export const ROUTE_UNIT_ROLES: Roles = {
  route: { ...route, required: true },
  unit: { ...textRole('unit_id station_id stop_id counter_id station stop counter line id'), required: true },
};

export const STAYER_ROLES: Roles = {
  date: textRole('month survey_month'),
  route,
  mode: { ...textRole('travel_mode'), required: true },
  months: { ...numberRole('horizon'), required: true },
  share: { ...numberRole('stayed share_stayed no_switch'), required: true },
  respondents: { ...numberRole('n sample_size'), required: true, least: 1 },
};

export const FUEL_ROLES: Roles = {
  ...USE_ROLES,
  ...SERIES_ROLES,
  ...FUEL_ROUTE_ROLES,
  ...ROUTE_UNIT_ROLES,
  ...STAYER_ROLES,
};
