import type { Line } from './formula.js';
import type { Weight } from './years.js';

/** A benefit or a cost. Its formula is of one year, or for capital of the whole. */
export interface Stream extends Line {
  weight: Weight;
}

/** A way to turn a scheme's impacts into money. */
export interface Method {
  workings: Line[];
  benefits: Stream[];
  costs: Stream[];
}

/** Both methods have these. */
export const CAPITAL: Line = {
  name: 'capitalCost',
  meaning: 'Capital cost, in the price year',
  formula: 'publishedCost * publishedCostFactor + ownCost',
};

// prettier-ignore
export const COSTS: Stream[] = [
  { name: 'capital', meaning: 'Building, with optimism bias', formula: 'capitalCost * (1 + optimismBias) * marketPrices', weight: 'yearsOfBuilding' },
  { name: 'maintenance', meaning: 'Upkeep', formula: 'capitalCost * upkeep * marketPrices', weight: 'yearsOfUpkeep' },
];

// prettier-ignore
export const EMISSIONS: Stream[] = [
  { name: 'carbon', meaning: 'Carbon', formula: 'carKmAYear * carCarbon', weight: 'yearsOfUse' },
  { name: 'air', meaning: 'Air quality', formula: 'carKmAYear * carAir', weight: 'yearsOfUse' },
  { name: 'noise', meaning: 'Noise', formula: 'carKmAYear * carNoise', weight: 'yearsOfUse' },
];

/** The minutes in a year of 30 on each weekday. */
export const ACTIVE_YEAR = '(30 * 5 / 7 * 365)';
