import type { Assumption } from '@modeshare/diagnostics';

/** In a unit, it stands for the table's currency. */
export const MONEY = '¤';

/** A main assumption has the `low` and the `high` end of its 95% range. */
export interface Value extends Assumption {
  low?: number;
  high?: number;
}

const TOOLKIT = 'Department for Transport, Active Mode Appraisal Toolkit, May 2026';
const EXAMPLE = `${TOOLKIT}: the mean over 2026 to 2045 in its worked example`;
const HEAT = 'World Health Organization, Health Economic Assessment Tool';
const NEAR_TAG = 'Assumed, near the TAG data book; check it there';
const CASUALTIES = 'Cycling UK, from reported casualties in Great Britain';

const [YEAR, RATE, SHARE, AMOUNT] = [
  [1950, 2200],
  [-0.1, 0.3],
  [0, 1],
  [0, 1e12],
] as const;

function value(
  [central, low, high]: [number, number?, number?],
  range: Value['range'],
  unit: string,
  meaning: string,
  source: string,
): Value {
  return { value: central, low, high, range, unit, meaning, source };
}

/** English guidance, in pounds of 2023. */
// prettier-ignore
export const DEFAULT_VALUES = {
  priceYear: value([2023], YEAR, 'year', 'The year of all prices, to which all is discounted', TOOLKIT),
  appraisalYear: value([2026], YEAR, 'year', 'The year from which health has its own discount rate', 'Assumed'),
  openingYear: value([2029], YEAR, 'year', 'The first year of use', 'Assumed'),
  buildYears: value([2], [1, 20], 'years', 'The years before that, over which the capital is spent evenly', 'Assumed'),
  periodYears: value([20], [1, 60], 'years', 'The years of use that count', TOOLKIT),
  discountRate: value([0.035], RATE, 'fraction a year', 'Discount rate', TOOLKIT),
  healthDiscountRate: value([0.015], RATE, 'fraction a year', 'Discount rate for years of life', TOOLKIT),
  demandGrowth: value([0.0075], RATE, 'fraction a year', 'Growth in trips after opening', TOOLKIT),
  growthYears: value([20], [0, 60], 'years', 'The years for which trips grow', TOOLKIT),
  incomeGrowth: value([0.015], RATE, 'fraction a year', 'Real growth in the values of time and of work', NEAR_TAG),

  publishedCostFactor: value([1.22], AMOUNT, `${MONEY}/£ of 2018`, 'What the published costs of works come to in these prices', 'Assumed, near the rise in UK prices from 2018 to 2023'),
  optimismBias: value([0.23, 0, 1], [0, 10], 'fraction', 'Added to the capital cost', `${TOOLKIT}; the range is assumed`),
  marketPrices: value([1.19], [1, 2], 'factor', 'From costs to market prices, with indirect tax', TOOLKIT),
  upkeep: value([0.01, 0.005, 0.03], SHARE, 'fraction a year', 'Upkeep, as a share of the capital cost', 'Assumed'),

  response: value([1, 0.33, 1.67], [0, 10], 'factor', 'New cyclists, for each one that is forecast', 'The range is the 95% interval of the response to lanes in Liu, Siddiq and Zhang (2024)'),
  otherPurposes: value([1.5, 0.5, 2], [0, 20], 'factor', 'Other cycling, but for that to school, for each trip in the OD file', 'Assumed: commuting is about a third of cycling. It is 0 for a file of all trips'),
  pupilsPerCommuter: value([0.3], [0, 5], 'factor', 'Trips to school for each trip in the OD file', 'Assumed. It is 0 for a file of all trips'),
  schoolTripsAYear: value([380], [0, 1000], 'trips a year', 'There and back, on each day of school', 'The English school year of 190 days'),

  commutingTime: value([15, 7.5, 20], AMOUNT, `${MONEY}/hour`, 'An hour of travel to work', NEAR_TAG),
  otherTime: value([7, 3.5, 10], AMOUNT, `${MONEY}/hour`, 'An hour of other travel', NEAR_TAG),
  vehicleTime: value([18], AMOUNT, `${MONEY}/hour`, 'An hour of an average vehicle in the peak, with those in it', NEAR_TAG),
  peakHoursAYear: value([1000, 500, 2000], [0, 8760], 'hours a year', 'A year’s change in driving time, for each of the peak hour', 'Assumed: four hours on each working day'),
  busPassengers: value([20], [0, 500], 'people', 'On a bus in the peak', 'Assumed'),

  lifeYear: value([92_240], AMOUNT, `${MONEY}/year`, 'A year of life', TOOLKIT),
  relativeRisk: value([0.9, 0.87, 0.94], [0.01, 1], 'factor', 'The risk of death with one dose of activity', `${TOOLKIT}; the range is assumed`),
  dose: value([11.25], [0.1, 100], 'MET-hours a week', 'That dose', TOOLKIT),
  mostRiskCut: value([0.45], SHARE, 'fraction', 'The most that activity lowers the risk', TOOLKIT),
  buildUpYears: value([5], [1, 60], 'years', 'The years until health has its whole gain', TOOLKIT),
  lifeYearsAtRisk: value([0.0595], [0, 5], 'life years', 'Discounted years of life that an adult cyclist loses to a year’s deaths', `${TOOLKIT}: from its cyclists of 20 to 64`),
  adultShare: value([0.8], SHARE, 'fraction', 'Of other cycling, that by adults', TOOLKIT),
  cyclingMets: value([6.8], [1, 20], 'METs', 'The effort of cycling', HEAT),
  walkingMets: value([3.3], [0, 20], 'METs', 'The effort of the walking that is given up', TOOLKIT),
  sickDays: value([5.7], [0, 365], 'days a year', 'Absence from work through sickness', TOOLKIT),
  absenceCut: value([0.25], SHARE, 'fraction', 'Of that, what 30 minutes of activity on each weekday prevents', TOOLKIT),
  workingDay: value([225.22], AMOUNT, `${MONEY}/day`, 'A day of work', TOOLKIT),

  seriousRate: value([0.62], [0, 1000], 'injuries/million km', 'Cyclists who are seriously injured today', CASUALTIES),
  slightRate: value([2.3], [0, 1000], 'injuries/million km', 'Cyclists who are slightly injured today', CASUALTIES),
  seriousInjury: value([300_000], AMOUNT, `${MONEY}/injury`, 'Preventing a serious injury', NEAR_TAG),
  slightInjury: value([23_000], AMOUNT, `${MONEY}/injury`, 'Preventing a slight injury', NEAR_TAG),
  safetyInNumbers: value([0.43, 0.3, 1], [0, 2], 'elasticity', 'The rise in cyclists’ injuries with the distance cycled', 'Elvik and Bjørnskau (2017); the range is assumed'),
  trackRisk: value([0.75, 0.5, 1.1], [0, 5], 'factor', 'The risk of injury on a new track or path, against that before', 'Between the Federal Highway Administration’s 0.5 (2023) and Jensen’s 1.1 (2008)'),

  carKmPerCycleKm: value([0.175], SHARE, 'fraction', 'Driving that stops for each new kilometre cycled, where that is not modelled', TOOLKIT),
  carCollisions: value([0.039], AMOUNT, `${MONEY}/km`, 'Collisions, for each kilometre driven', EXAMPLE),
  carCarbon: value([0.031], AMOUNT, `${MONEY}/km`, 'Greenhouse gases, for each kilometre driven', EXAMPLE),
  carAir: value([0.002], AMOUNT, `${MONEY}/km`, 'Air pollution, for each kilometre driven', EXAMPLE),
  carNoise: value([0.0025], AMOUNT, `${MONEY}/km`, 'Noise, for each kilometre driven', EXAMPLE),

  carCongestion: value([0.366], AMOUNT, `${MONEY}/km`, 'Congestion, for each kilometre driven', EXAMPLE),
  carWear: value([0.0018], AMOUNT, `${MONEY}/km`, 'Wear of roads, for each kilometre driven', EXAMPLE),
  carTax: value([0.001], [-1e6, 1e6], `${MONEY}/km`, 'Indirect tax that is gained, for each kilometre not driven', EXAMPLE),
  pathAmbience: value([0.1628], AMOUNT, `${MONEY}/minute`, 'Cycling on a path away from roads', TOOLKIT),
  trackAmbience: value([0.0571], AMOUNT, `${MONEY}/minute`, 'Cycling on a track beside a road', TOOLKIT),
  laneAmbience: value([0.0522], AMOUNT, `${MONEY}/minute`, 'Cycling in a painted lane', TOOLKIT),
  busLaneAmbience: value([0.0128], AMOUNT, `${MONEY}/minute`, 'Cycling in a bus lane', TOOLKIT),
  daysAYear: value([253], [1, 366], 'days a year', 'Days with such trips', TOOLKIT),
  returnShare: value([0.9], SHARE, 'fraction', 'Cyclists who also ride back', TOOLKIT),
  employedShare: value([0.564], SHARE, 'fraction', 'Cyclists who are employed', TOOLKIT),
  speedKph: value([15], [1, 60], 'km/h', 'Speed of cycling', TOOLKIT),
};

export type ValueName = keyof typeof DEFAULT_VALUES;
