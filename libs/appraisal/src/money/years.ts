import { sum } from '@modeshare/numerics';
import { workOut, type Line, type Scope } from './formula.js';

/** Enough for the longest building and the longest period. */
export const YEAR_COUNT = 80;

/** The sum of each of these over the years turns one year's amount into a present value. */
export const WEIGHTS = ['yearsOfUse', 'yearsWithIncome', 'yearsOfHealth', 'yearsOfBuilding', 'yearsOfUpkeep'] as const;
export type Weight = (typeof WEIGHTS)[number];

/** For the year that is `yearsOn` from the start of building. */
// prettier-ignore
export const YEAR_LINES: Line[] = [
  { name: 'year', meaning: 'Year', formula: 'openingYear - buildYears + yearsOn' },
  { name: 'isOpen', meaning: 'In use', formula: '(year >= openingYear) * (year < openingYear + periodYears)' },
  { name: 'use', meaning: 'Trips, against the first year', formula: 'isOpen * POWER(1 + demandGrowth, MIN(year - openingYear, growthYears))' },
  { name: 'discount', meaning: 'Discount factor', formula: 'POWER(1 + discountRate, priceYear - year)' },
  { name: 'healthDiscount', meaning: 'Discount factor for health', formula: 'POWER(1 + discountRate, priceYear - MIN(year, appraisalYear)) * POWER(1 + healthDiscountRate, MIN(0, appraisalYear - year))' },
  { name: 'yearsOfUse', meaning: 'Weight of use', formula: 'use * discount' },
  { name: 'yearsWithIncome', meaning: 'Weight of time and work', formula: 'use * discount * POWER(1 + incomeGrowth, year - priceYear)' },
  { name: 'yearsOfHealth', meaning: 'Weight of health', formula: 'use * healthDiscount * MIN(1, (year - openingYear + 1) / buildUpYears)' },
  { name: 'yearsOfBuilding', meaning: 'Weight of capital', formula: '(year < openingYear) / buildYears * discount' },
  { name: 'yearsOfUpkeep', meaning: 'Weight of upkeep', formula: 'isOpen * discount' },
];

export function yearsOf(values: Scope): Scope[] {
  return Array.from({ length: YEAR_COUNT }, (_, yearsOn) => workOut(YEAR_LINES, { yearsOn }, values));
}

/** The values, with the sum of each weight. */
export function withWeights(values: Scope): Scope {
  const years = yearsOf(values);
  return { ...values, ...Object.fromEntries(WEIGHTS.map((name) => [name, sum(years.map((year) => year[name]))])) };
}
