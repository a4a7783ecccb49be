export {
  DAYS_A_YEAR,
  firstDayOf,
  mondayOf,
  monthName,
  PERIOD_UNITS,
  periodOf,
  weekdayOf,
  type Period,
  type PeriodUnit,
} from './periods.js';
export { blockOfEachHour } from './week-hours.js';
