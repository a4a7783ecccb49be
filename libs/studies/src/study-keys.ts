// The settings of each kind of study, as its file writes them.
import { PERIOD_UNITS } from '@modeshare/calendar';
import { BIKE_SHARE_CHOICES as CHOICES, FUEL_CHOICES, INDEX_CHOICES } from '@modeshare/contracts';
import { ESTIMATORS, MAX_DRAWS, MIN_DRAWS, VCOVS } from '@modeshare/econometrics';
import {
  parseAmount,
  parseBudgets,
  parseDuration,
  parseFraction,
  parseFractions,
  parseMoney,
  parseNumber,
  parsePeak,
} from './quantities.js';
import { quantity } from './yaml-file.js';
import { z } from 'zod';

export const text = (description: string): z.ZodOptional<z.ZodString> => z.string().describe(description).optional();

const commaList = (description: string): z.ZodOptional<z.ZodType<string[]>> =>
  z
    .union([z.array(z.string()), z.string().transform((names) => names.split(',').map((one) => one.trim()))])
    .describe(description)
    .optional();

export const seed = z.uint32().describe('Seed of everything random (default: 1)').optional();
const assume = z
  .record(z.string(), quantity(parseNumber, 'A number or a percentage'))
  .describe('Assumptions of the model, by their names in the report')
  .optional();

export const CITY = {
  seed,
  assume,
  peak: quantity(parsePeak, 'The hours to take from counts, times and rides (default: 7-10)').optional(),
  holdOut: quantity(parseFraction, 'Timed routes that only test the fit (default: 30%)').optional(),
  method: z.enum(['exact', 'paper']).describe('For congestion (default: exact)').optional(),
  lambda: z.array(z.number().positive()).describe("For the paper's method, penalties to choose among").optional(),
  instruments: z.enum(['ring', 'hausman', 'network']).describe('For mode choice').optional(),
};
const names = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).describe(description).optional();
const dispersion = z
  .number()
  .positive()
  .describe('Drivers choose routes by a logit, with this coefficient on a minute')
  .optional();
const REVIEW = {
  ...CITY,
  by: commaList("The zones' attributes to give the gains by"),
  group: text('Zones whose share of the gain is to be given, such as income<25000'),
  street: names('Streets whose users are to be listed'),
  robustness: z.boolean().describe('Also test the lanes under other parameters and behaviour').optional(),
  draws: z.int().min(2).max(1000).describe('Draws of the parameters (default: none, or 20 with robustness)').optional(),
};
export const EVALUATE = { ...REVIEW, dispersion };
export const PLAN = {
  budget: quantity(
    parseBudgets,
    'Length of new lanes, such as 25km, or money, such as £5m. Several, with commas, give a frontier.',
  ),
  maxDelay: quantity(
    parseFractions,
    'The most that any journey by car may slow, such as 10%. Several, with commas, give a frontier.',
  ).optional(),
  maxTotalDelay: quantity(parseFraction, 'The most that the time spent by all drivers may rise, such as 2%').optional(),
  cost: z
    .record(z.string(), quantity(parseMoney, 'Such as 500k'))
    .describe('For a budget in money: of a kilometre, by road class, or for all')
    .optional(),
  mustStreet: names('Streets that must get a lane'),
  mustNotStreet: names('Streets that must not'),
  minGroupShare: quantity(parseFraction, 'The share of the gain that the group must have, such as 30%').optional(),
  phases: z.int().min(1).max(20).describe('Phases of the build order (default: 3)').optional(),
  ...REVIEW,
  method: z
    .enum(['exact', 'paper'])
    .describe('paper is its mixed-integer program, and its estimator of congestion (default: exact)')
    .optional(),
  pieces: z
    .int()
    .min(2)
    .max(200)
    .describe("For the paper's program: pieces of each linearised term (default: 15)")
    .optional(),
  timeLimit: quantity(parseDuration, "For the paper's program (default: 60s)").optional(),
  starts: z.int().min(1).max(100).describe('Searches for each setting, each a job of its own (default: 1)').optional(),
  effort: z.number().min(0).max(100).describe('Try this many times as many plans (default: 1)').optional(),
};
export const ASSIGN = {
  seed,
  assume,
  gap: quantity(parseAmount, 'The relative gap to reach (default: 1e-10)').optional(),
  maxRounds: z.int().min(1).max(1_000_000).describe('Stop after this many rounds').optional(),
  dispersion,
  tollWeight: z.number().min(0).describe('Time that a unit of toll costs').optional(),
  distanceWeight: z.number().min(0).describe('Time that a unit of length costs').optional(),
};
export const REGRESS = {
  seed,
  formula: z.string().describe('y ~ x1 + x2 | effect1 + effect2[trend] | endogenous ~ z1 + z2'),
  estimator: z.enum(ESTIMATORS).describe('linear is OLS or 2SLS').optional(),
  vcov: z.enum(VCOVS).describe('Standard errors').optional(),
  cluster: commaList('One or two columns'),
  weights: text('A column'),
  bootstrap: z.int().min(MIN_DRAWS).max(MAX_DRAWS).describe('Draws, each a job of its own').optional(),
};
export const BIKE_SHARE = {
  assume,
  distance: z.enum(CHOICES.distance).describe('The form of the cost of walking').optional(),
  days: z.enum(CHOICES.days).describe('The days to use').optional(),
  instruments: z.enum(CHOICES.instruments).describe('inflow adds the lagged inflow to the rings').optional(),
  sites: z.int().min(0).max(CHOICES.maxSites).describe('New stations to find places for (default: 10)').optional(),
  robustness: z.boolean().describe("Also estimate each variant of the paper's Tables 6 and 7").optional(),
};
const byName = <Value extends z.ZodType>(
  value: Value,
  description: string,
): z.ZodOptional<z.ZodRecord<z.ZodString, Value>> => z.record(z.string(), value).describe(description).optional();
export const RIDE_HAIL = {
  seed,
  assume,
  reference: text('The service that the others are compared with (default: Taxi)'),
  block: byName(z.string(), "From a time block's name to its hours, such as Mon-Fri 7-10"),
  service: byName(z.string(), 'From a file, a base number or a service, to its name'),
  sampleRate: byName(
    quantity(parseNumber, 'A share or a percentage'),
    'From a file to the share of all trips that it holds',
  ),
  pickupZone: byName(
    z.union([z.string(), z.int().transform(String)]),
    'From a file to the zone of its rows that name none',
  ),
  luxury: commaList('The luxury services (default: by their names)'),
  large: commaList('The services with large cars (default: by their names)'),
  fee: z.number().describe('For your scenario: money on each app trip').optional(),
  taxiFee: z.number().describe('For your scenario: money on each taxi trip').optional(),
  surgeCap: z.number().min(1).describe('For your scenario: the highest multiplier').optional(),
  extraWait: z.number().describe('For your scenario: minutes on each app trip').optional(),
  robustness: z.boolean().describe("Also estimate the splits of the paper's §5.2").optional(),
};
const month = (description: string): z.ZodOptional<z.ZodType<string>> =>
  z
    .union([z.string(), z.int().transform(String)])
    .describe(description)
    .optional();
export const FUEL = {
  assume,
  from: month('The first month, such as 2001-01'),
  to: month('The last month'),
  series: z.array(z.string()).describe('Columns or ids, for files that hold several series').optional(),
  model: z.enum(FUEL_CHOICES.model).describe('The one whose coefficients and scenario are given').optional(),
  expectations: z.enum(FUEL_CHOICES.expectations).describe('How travellers forecast the price').optional(),
  stayMonths: z.int().min(1).max(24).describe('The horizon of the shares who did not switch').optional(),
  fuelTax: z.number().describe('For your scenario: money on a unit of fuel').optional(),
  fuelChange: quantity(parseNumber, 'For your scenario: a lasting change in the price of fuel, such as 10%').optional(),
  fareChange: quantity(parseNumber, 'For your scenario: a lasting change in the fare').optional(),
  spike: quantity(parseNumber, 'For your scenario: a passing change in the price of fuel').optional(),
  spikeMonths: z.int().min(1).max(240).describe('How long the spike lasts (default: 3)').optional(),
  months: z.int().min(1).max(240).describe('How long to follow the scenario (default: 60)').optional(),
};
export const INDEX = {
  seed,
  assume,
  method: z
    .union([z.string(), z.array(z.enum(INDEX_CHOICES.method)).transform(String)])
    .describe('The indexes (default: those that suit the data)')
    .optional(),
  chain: z.boolean().describe('Chain the bilateral indexes').optional(),
  window: z.int().min(2).max(100_000).describe('Periods in a rolling window, for the multilateral indexes').optional(),
  splice: z.enum(INDEX_CHOICES.splice).describe('How windows are joined (default: mean)').optional(),
  period: z.enum(PERIOD_UNITS).describe('What dates are grouped into (default for trips: week)').optional(),
  characteristics: commaList('Columns that say what a buyer gets'),
  pricing: commaList('Columns that move the price and are not quality'),
  products: z.enum(INDEX_CHOICES.products).describe('For trips: modes, or modes between two zones').optional(),
  block: RIDE_HAIL.block,
  service: RIDE_HAIL.service,
  sampleRate: RIDE_HAIL.sampleRate,
  reference: text('For learning: the product whose quality is known (default: a taxi)'),
  marketSize: z
    .number()
    .positive()
    .describe('For learning: all who could buy, in an hour for trips and else in a period')
    .optional(),
  revise: z.boolean().describe('Compute every period anew, whatever was published').optional(),
};
