export { backtest, type Backtest } from './backtest.js';
export { compare } from './comparison.js';
export { forecastLanes, type Forecast } from './forecast.js';
export {
  earlierCity,
  isPlacebo,
  yearsOf,
  type DatedLane,
  type EarlierCity,
  type ObservedCycling,
  type ObservedPlace,
  type Years,
} from './history.js';
