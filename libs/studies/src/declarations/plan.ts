import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting, under, unlessEmpty, type Fields } from '../declaration.js';
import {
  parseBudgets,
  parseCaps,
  parseDuration,
  parseFraction,
  type Budgets,
  type Caps,
  type Money,
} from '../quantities.js';
import {
  listOf,
  mapOf,
  measure,
  number,
  oneOf,
  text,
  wholeNumber,
  type ValueType,
  type WithNone,
} from '../value-types.js';
import { APPRAISAL_INPUTS, APPRAISAL_SETTINGS } from './appraisal.js';
import { checkCity, CITY_EXAMPLE, CITY_INPUTS, CITY_SETTINGS } from './city.js';
import { REVIEW_INPUTS, REVIEW_SETTINGS } from './evaluate.js';
import { assume, money } from './shared.js';

const LIMITS = 'Limits. With lists, the plan is that of the first of each, and the rest give a frontier:';
/** 10,000%, or minutes. */
const MOST_DELAY = 100;
const MOST_LIMITS = 100;

const budgets: ValueType<Budgets> = {
  form: 'quantity',
  placeholder: 'a,b',
  parse: parseBudgets,
  allows: (value): value is Budgets => listOf(number(0)).allows(Object(value).budgets),
  remedyFor: () => 'The budget must be 0 or more.',
};

const caps: WithNone<Caps> = {
  form: 'quantity',
  placeholder: 'a,b',
  none: { caps: [], inMinutes: false },
  parse: parseCaps,
  allows: (value): value is Caps => listOf(number(0, MOST_DELAY)).allows(Object(value).caps),
  remedyFor: (value) =>
    Object(value).caps ? number(0, MOST_DELAY).remedyFor(value) : 'Give caps as fractions or in minutes, not both.',
};

const capFields: Fields<Caps> = {
  write: (value) => ({ [value?.inMinutes ? 'plan.maxDelayMinutes' : 'plan.maxDelays']: value?.caps }),
  read(valueAt) {
    const [fractions, minutes] = [unlessEmpty(valueAt('plan.maxDelays')), unlessEmpty(valueAt('plan.maxDelayMinutes'))];
    return fractions && minutes ? {} : (fractions ?? minutes) && { caps: fractions ?? minutes, inMinutes: !fractions };
  },
};

const budgetFields: Fields<Budgets> = {
  write: (budget) => ({ 'plan.budgets': budget?.budgets, 'plan.currency': budget?.currency }),
  read: (valueAt) =>
    unlessEmpty(valueAt('plan.budgets')) && { budgets: valueAt('plan.budgets'), currency: valueAt('plan.currency') },
};

const mapValues = <T>(map: unknown, change: (value: T) => unknown): object =>
  Object.fromEntries(Object.entries<T>(Object(map)).map(([name, value]) => [name, change(value)]));

/** A request's costs are in its budget's currency. */
const costFields: Fields<Record<string, Money>> = {
  write: (costs) => ({ 'plan.costs': mapValues(costs, ({ amount }: Money) => amount) }),
  read: (valueAt) => unlessEmpty(mapValues(valueAt('plan.costs'), (amount: number) => ({ amount, currency: '' }))),
};

/** A request that has a `program` asks for the paper's, so under another method these go among its `settings`. */
const programFields = (name: string, key: string): Fields<number> => ({
  write: (value, { method }) =>
    method === 'paper' ? { [`plan.program.${name}`]: value } : value ? { [`settings.${key}`]: value } : {},
  read: (valueAt) => valueAt(`plan.program.${name}`) || valueAt(`settings.${key}`),
});

/** The paper has one cycling route for each pair of zones, and its program could not hold more. */
const assumptionFields: Fields<Record<string, number>> = {
  write: (given, { method }) => ({ assumptions: method === 'paper' ? { pointsPerZone: 1, ...given } : given }),
  read: (valueAt) => unlessEmpty(valueAt('assumptions')),
};

export const plan = declareStudy({
  description: "choose the cycle routes that bring most cyclists, within a budget and any cap on drivers' delay",
  examples: [
    `plan ${CITY_EXAMPLE} --budget 25km --max-delay 10%`,
    'plan --network city.osm.pbf --budget £10m',
    `plan ${CITY_EXAMPLE} --budget 25km,10km,50km --max-delay 10%,5% --robustness`,
    `plan ${CITY_EXAMPLE} --budget £20m --boundary city.geojson --max-delay 2min --group "income<25000" --min-group-share 30%`,
  ],
  inputs: {
    ...CITY_INPUTS,
    ...under(LIMITS, {
      boundary: input(
        'Boundary',
        'polygons within which all works must lie, and to which a much larger network is cut',
      ),
      projects: input('Your own projects', 'your own candidates, as lines with any names and costs', { kind: 'lines' }),
      must: input('Streets that must get a lane', 'lines that must get a lane', { kind: 'lines' }),
      mustNot: input('Streets that must not', 'lines that must not get a lane', { kind: 'lines' }),
    }),
    ...REVIEW_INPUTS,
    ...APPRAISAL_INPUTS,
  },
  settings: {
    ...under(LIMITS, {
      budget: setting(budgets, 'length of new lanes, such as 25km or 15mi, or money, such as £20m', {
        isRequired: true,
        field: budgetFields,
      }),
      maxDelay: setting(caps, 'the most that any journey by car may slow, such as 10% or 2min', { field: capFields }),
      maxTotalDelay: setting(
        measure('share', parseFraction, 0, MOST_DELAY),
        'the most that the time spent by all drivers may rise; it falls as people stop driving',
        { field: 'plan.maxTotalDelay', zeroCounts: true },
      ),
      minGroupShare: setting(
        measure('share', parseFraction, 0, 1),
        'the share of the new cyclists that --group must have',
        {
          field: 'plan.minGroupShare',
        },
      ),
      cost: setting(
        mapOf('class', money),
        'of a kilometre of lanes on a class of road, or on all, in place of the published costs',
        {
          needs: 'a budget in money',
          field: costFields,
        },
      ),
      mustStreet: setting(listOf(text()), 'a street that must get a lane', { field: 'plan.mustStreets' }),
      mustNotStreet: setting(listOf(text()), 'a street that must not get a lane', { field: 'plan.mustNotStreets' }),
    }),
    ...under('The search:', {
      objective: setting(oneOf(['cyclists', 'net-benefit']), 'what the plan should have most of', {
        default: 'cyclists',
      }),
      phases: setting(wholeNumber(1, 20), 'phases of the build order', { default: '3', field: 'plan.phases' }),
      effort: setting(number(0, 100), 'try this many times as many plans', {
        default: '1',
        field: 'plan.effort',
        isAlwaysSent: true,
      }),
      starts: setting(wholeNumber(1, 100), 'searches for each budget and cap, each a job of its own', {
        default: '1',
        field: 'plan.starts',
      }),
      pieces: setting(wholeNumber(2, 200), "pieces of each linearised term of the paper's program", {
        default: '15',
        needs: '--method paper',
        field: programFields('pieces', 'pieces'),
      }),
      timeLimit: setting(measure('time', parseDuration, 0, 86_400), "for the paper's program", {
        default: '60s',
        needs: '--method paper',
        field: programFields('seconds', 'timeLimit'),
      }),
    }),
    ...REVIEW_SETTINGS,
    ...APPRAISAL_SETTINGS,
    ...CITY_SETTINGS,
    assume: { ...assume, field: assumptionFields },
    method: {
      ...CITY_SETTINGS.method,
      help: "paper is the paper's mixed-integer program, and its estimator of congestion",
      alwaysApplies: true,
    },
  },
  check(given) {
    const { budget, maxDelay, minGroupShare, group, cost = {} } = given;
    checkCity(given);
    assertInput(
      !minGroupShare || group,
      'A floor on the share of the gain needs a group, as in --group "income<25000".',
    );
    assertInput(
      new Set(budget?.budgets).size * (new Set(maxDelay?.caps).size || 1) <= MOST_LIMITS,
      `There may be up to ${MOST_LIMITS} pairs of a budget and a cap.`,
    );
    for (const { currency } of Object.values(cost))
      assertInput(
        !currency || !budget?.currency || currency === budget.currency,
        `A cost is in ${currency}, and the budget in ${budget?.currency}. Write both with the same sign or code.`,
      );
  },
  form: {
    title: 'Bike lanes',
    question: 'Which new routes would bring the most cyclists, within a budget and a cap on drivers’ delay?',
    main: ['network', 'zones', 'od', 'budget', 'maxDelay', 'robustness'],
    values: { budget: '10km', maxDelay: '10%' },
  },
});
