export { cityFiles, type CitySize } from './city-files.js';
export type { PackedFile, TextFile } from './files.js';
export { bikeShareFiles } from './bike-share-files.js';
export { trafficModelFiles } from './traffic-model-files.js';
export { shuffled } from './draws.js';
export { bikeShareSystem, SYSTEM_SIZES, type GeneratedSystem, type SystemSize } from './bike-share-system.js';
export { livedWorld, USUAL_WORLD, type World as BikeShareWorld } from './bike-share-world.js';
export { MARKET_SIZES, type MarketSize, type RideWorld } from './ride-hail/city.js';
export { rideHailFiles, type RideTruth } from './ride-hail/files.js';
export { CORRIDOR_SIZES, fuelFiles, type Corridors, type FuelTruth } from './fuel/files.js';
export { RIDE_MARKET_SIZES, rideMarketFiles, WORLDS, type PriceTruth, type World } from './prices/files.js';
export { DEMOS, roleInDemo, type Demo, type DemoSize } from './demos.js';
export {
  COUNTER_SIZES,
  counterFiles,
  counterHistory,
  counterPanel,
  trueEffects,
  type CounterWorld,
} from './impact/counters.js';
export { backtestFiles } from './backtest/files.js';
export {
  HISTORY_SIZES,
  laneHistory,
  observe,
  type Causes,
  type HistorySize,
  type LaneHistory,
} from './backtest/history.js';
