import { FUEL_CHOICES as CHOICES } from '@modeshare/figures';
import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting, under } from '../declaration.js';
import { parseNumber } from '../quantities.js';
import { label, listOf, measure, number, oneOf, text, wholeNumber } from '../value-types.js';
import { assume, READ_SETTINGS, seed } from './shared.js';

const DYNAMIC = 'The dynamic model, which needs both counts:';
const SCENARIO = 'an estimate of the response to the price';
const share = measure('share', parseNumber);

export const fuel = declareStudy({
  description: 'say how driving and transit respond to fuel prices and fares, now and in the long run',
  examples: [
    'fuel --ridership rail.csv --prices gasoline.csv --cpi cpi.csv --fuel-change 30%',
    'fuel --ridership rides.csv --traffic cars.csv --routes routes.csv --prices gasoline.csv --fuel-tax 0.5',
  ],
  inputs: {
    prices: input('Price of fuel', 'the price of fuel, by week or month', { isRequired: true }),
    ridership: input('Ridership', 'riders by station or route: hourly, daily or monthly', {
      kind: 'ridership or traffic',
      takesMany: true,
    }),
    traffic: input('Traffic', 'vehicles by counter, in any of the same forms', { takesMany: true }),
    cpi: input('Consumer prices', 'a price index, to put prices in real terms'),
    priceInstruments: input('Other fuel prices', 'prices that local demand does not move, such as crude oil', {
      takesMany: true,
    }),
    ...under(DYNAMIC, {
      routes: input('Routes', "each route's market size, fuel a trip, and fare"),
      routeUnits: input('Routes’ stations and counters', 'the stations, lines and counters of each route'),
      fares: input('Fares', 'the fare over time'),
      stayers: input('Who did not switch', 'shares who did not switch mode, from a survey'),
    }),
  },
  settings: {
    series: setting(listOf(text()), 'a column or id to read, of files that hold several series', {
      field: 'fuel.series',
    }),
    from: setting(label('month'), 'the first month, such as 2001-01', { field: 'fuel.settings.from' }),
    to: setting(label('month'), 'the last month', { field: 'fuel.settings.to' }),
    method: setting(
      oneOf(CHOICES.method),
      'robust allows for trends, and for shocks that persist; the paper does not',
      {
        default: 'robust',
      },
    ),
    assume,
    ...under(DYNAMIC, {
      stayMonths: setting(wholeNumber(1, 240), 'the horizon of --stayers, such as 3, 6 or 12 (default: the shortest)', {
        needs: '--stayers',
        field: 'fuel.settings.stayMonths',
      }),
      model: setting(oneOf(CHOICES.model), 'the model to report first', {
        default: 'dynamic',
        field: 'fuel.settings.model',
      }),
      expectations: setting(oneOf(CHOICES.expectations), 'how travellers forecast the price', {
        default: 'ar',
        field: 'fuel.settings.expectations',
      }),
    }),
    ...under('Your own scenario:', {
      fuelTax: setting(number(-Infinity, Infinity, 'money'), 'a tax on a unit of fuel', {
        default: '0',
        needs: SCENARIO,
        field: 'fuel.scenario.fuelTax',
      }),
      fuelChange: setting(share, 'a lasting change in the price of fuel, such as 10%', {
        default: '0',
        needs: SCENARIO,
        field: 'fuel.scenario.fuelChange',
      }),
      fareChange: setting(share, 'a lasting change in the fare, such as -20%', {
        default: '0',
        needs: SCENARIO,
        field: 'fuel.scenario.fareChange',
      }),
      spike: setting(share, 'a passing change in the price of fuel', {
        default: '0',
        needs: SCENARIO,
        field: 'fuel.scenario.spike',
      }),
      spikeMonths: setting(wholeNumber(1, 240), 'how long the spike lasts', {
        default: '3',
        needs: `--spike, and ${SCENARIO}`,
        field: 'fuel.scenario.spikeMonths',
      }),
      months: setting(wholeNumber(1, 240), 'how long to follow the scenario', {
        default: '60',
        needs: `a scenario, and ${SCENARIO}`,
        field: 'fuel.scenario.months',
      }),
    }),
    seed,
    ...READ_SETTINGS,
  },
  check(given) {
    const { ridership, traffic, routes, routeUnits, fares, stayers, model, expectations } = given;
    const { fuelChange = 0, fareChange = 0, spike = 0 } = given;
    assertInput(
      Math.min(fuelChange, spike) > -1 && fareChange >= -1 && Math.max(fuelChange, spike, fareChange) <= 5,
      'A change in a price must be from −100% to 500%, written as 10% or 0.1. Fuel cannot be free.',
    );
    assertInput(ridership || traffic, 'Give --ridership, --traffic, or both.');
    assertInput(
      (ridership && traffic && routes) ||
        !(routes || routeUnits || fares || stayers || model || expectations || fareChange),
      'The dynamic model, and a change in the fare, need --ridership, --traffic and --routes.',
    );
  },
  form: {
    title: 'Fuel prices',
    question: 'What will a fuel price, a tax or a fare do to driving and transit, now and in five years?',
    main: ['prices', 'ridership', 'traffic', 'cpi', 'from', 'to'],
  },
});

export function hasScenario(
  given: Partial<Record<'fuelTax' | 'fuelChange' | 'fareChange' | 'spike', number>>,
): boolean {
  return Boolean(given.fuelTax || given.fuelChange || given.fareChange || given.spike);
}
