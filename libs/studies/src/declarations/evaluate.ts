import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting, under } from '../declaration.js';
import { commaList, listOf, onOrOff, text, wholeNumber } from '../value-types.js';
import { APPRAISAL_INPUTS, APPRAISAL_SETTINGS, BUSINESS_CASE } from './appraisal.js';
import { checkCity, CITY_EXAMPLE, CITY_INPUTS, CITY_SETTINGS } from './city.js';
import { dispersion, DISPERSION_HELP, money } from './shared.js';

const REVIEW = 'Who gains, and how sure it is:';

/** What any study of lanes may be given. */
export const REVIEW_INPUTS = under(REVIEW, {
  attributes: input('Zones’ attributes', "a table of the zones' attributes, such as income or car ownership"),
  compare: input('Another plan', 'other lanes, to show beside these', { kind: 'lines' }),
});

/** What to ask of a set of lanes. */
export const REVIEW_SETTINGS = under(REVIEW, {
  by: setting(commaList(text()), 'columns to give the gains by: of --attributes, else --traits, else --zones', {
    field: '*.review.by',
  }),
  group: setting(text('rule'), 'zones whose share of the gain is to be given, as in "income<25000"', {
    field: '*.review.group',
  }),
  street: setting(listOf(text()), 'list the pairs of zones that use this street', {
    field: '*.review.streets',
  }),
  draws: setting(wholeNumber(2, 1000), 'draws of the parameters, each a job of its own', {
    field: '*.review.draws',
  }),
  robustness: setting(onOrOff, 'also test under other parameters and behaviour, and under 20 draws', {
    field: '*.review.robustness',
  }),
});

export const evaluate = declareStudy({
  description: 'say what a given set of new lanes would do',
  examples: [`evaluate ${CITY_EXAMPLE} --lanes plan.geojson --compare theirs.geojson`],
  inputs: {
    ...CITY_INPUTS,
    lanes: input(
      'New lanes',
      "the scheme: a plan's plan.geojson, or your own layer with a treatment for each feature, such as track, path or filter",
      {
        isRequired: true,
        kind: 'lines',
      },
    ),
    ...REVIEW_INPUTS,
    ...APPRAISAL_INPUTS,
  },
  settings: {
    dispersion: setting(dispersion, DISPERSION_HELP, { field: 'evaluate.dispersion' }),
    ...REVIEW_SETTINGS,
    ...APPRAISAL_SETTINGS,
    cost: setting(money, 'what the whole scheme costs to build, such as £4.5m, in place of the published costs', {
      group: BUSINESS_CASE,
    }),
    ...CITY_SETTINGS,
  },
  check(given) {
    checkCity(given);
    assertInput(
      !(given.dispersion && (given.robustness || given.draws)),
      'The checks are of the usual route choice, and one of them is the logit. Leave out --dispersion.',
    );
  },
  form: {
    title: 'Given lanes',
    question: 'What would these lanes do?',
    main: ['network', 'zones', 'od', 'lanes', 'robustness'],
  },
});
