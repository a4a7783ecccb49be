/** What `BikeShareSettings` and `BikeShareStudy` may hold, for flags and forms. The first of a list is its default. */
export const BIKE_SHARE_CHOICES = {
  method: ['nested', 'paper'],
  distance: ['piecewise', 'linear', 'quadratic'],
  days: ['all', 'weekdays', 'weekends'],
  instruments: ['rings', 'inflow', 'focal', 'wide-rings', 'even-rings'],
  maxSites: 200,
  maxMoves: 200,
} as const;

/** What `FuelSettings` may hold, for flags and forms. The first of a list is its default. */
export const FUEL_CHOICES = {
  method: ['robust', 'paper'],
  model: ['dynamic', 'myopic', 'no-random-coefficient', 'no-switching-cost', 'static'],
  expectations: ['ar', 'seasonal', 'foresight'],
} as const;

const bilateral = ['laspeyres', 'paasche', 'fisher', 'tornqvist', 'jevons'] as const;
const multilateral = ['geks', 'geks-tornqvist', 'time-product-dummy', 'geary-khamis'] as const;
const hedonic = ['hedonic', 'fe-price', 'fe-quality', 'learning'] as const;

/** What `IndexSettings` and `TripGrouping` may hold. */
export const INDEX_CHOICES = {
  bilateral,
  multilateral,
  hedonic,
  method: ['unit-value', ...bilateral, ...multilateral, ...hedonic, 'paper'],
  splice: ['mean', 'movement', 'window', 'half'],
  products: ['mode', 'pair'],
} as const;
