export { estimate, type Fit } from './dynamic/estimate.js';
export { marketsOf, type Markets, type RouteData } from './dynamic/markets.js';
export { scenarioEffects } from './dynamic/scenario.js';
export { headlineElasticities, rangeModels } from './headline.js';
export type { FuelData } from './prices.js';
export { reducedForm } from './reduced/reduced-form.js';
export { ASSUMPTIONS, LAG_ASSUMPTIONS, MODEL_NAMES, settingsOf, type ModelName } from './settings.js';
export type { ChosenSeries, CountPanel, FuelRoute, MonthlySeries, Scenario, Stayers } from './inputs.js';
