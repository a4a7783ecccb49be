import { numberRole, textRole, type Roles } from '@modeshare/tables';

export const UNIT_ROLE = {
  ...textRole(
    'unit_id counter counter_id counter_name site site_id site_name station_id station station_name route route_id ' +
      'stop_id stop sensor sensor_id count_point_id location location_id location_name street zone id name',
  ),
  required: true,
};

export const OPENED_ROLE = textRole(
  'opening opening_date open_date date_opened opened_on opening_year year_opened installed install_date ' +
    'first_treated first_treat cohort open is_open treated treatment',
);

export const IMPACT_ROLES: Roles = {
  unit: UNIT_ROLE,
  period: textRole(
    'datetime timestamp date count_date month_beginning week_beginning week_ending month week quarter day time t',
  ),
  // Beside a period that lacks them.
  year: textRole('yr'),
  day: textRole('day_of_month'),
  hour: textRole('hr'),
  opened: OPENED_ROLE,
  outcome: {
    ...numberRole(
      'count counts cyclists bikes bicycles pedal_cycles trips rides riders ridership boardings passengers ' +
        'pedestrians vehicles volume flow total value y',
    ),
    inEveryPart: true,
    mayHaveCodes: true,
  },
};
