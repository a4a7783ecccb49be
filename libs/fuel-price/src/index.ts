export { estimate, type Fit } from './dynamic/estimate.js';
export { marketsOf, type Markets, type RouteData } from './dynamic/markets.js';
export { scenarioEffects, type Scenario } from './dynamic/scenario.js';
export type { FuelData } from './prices.js';
export { reducedForm } from './reduced-form.js';
export { ASSUMPTIONS, MODEL_NAMES, settingsOf } from './settings.js';
export type { ChosenSeries, CountPanel, FuelRoute, MonthlySeries, Stayers } from './inputs.js';
