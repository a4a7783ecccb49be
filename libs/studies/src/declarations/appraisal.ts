// What plan and evaluate take for their business case.
import { input, setting, under } from '../declaration.js';
import { parseFraction } from '../quantities.js';
import { measure, oneOf, text } from '../value-types.js';

export const BUSINESS_CASE = 'The business case:';

export const APPRAISAL_INPUTS = under(BUSINESS_CASE, {
  values: input('Values for the appraisal', "a table like a run's values.csv, in place of UK guidance"),
  schools: input('Schools', 'points or areas with their pupils, to which trips to school go'),
  collisions: input('Collisions', 'reported collisions with their places and severity, to count along each route'),
});

export const APPRAISAL_SETTINGS = under(BUSINESS_CASE, {
  appraisal: setting(
    oneOf(['model', 'toolkit']),
    "toolkit follows the UK's Active Mode Appraisal Toolkit line by line",
    {
      default: 'model',
    },
  ),
  growth: setting(measure('share', parseFraction, 0, 2), 'also forecast a future year with this much more travel'),
  ebikes: setting(
    measure('share', parseFraction, 0, 1),
    'also forecast a future year in which this share has an e-bike',
  ),
  title: setting(text('words'), 'of the report, and of the paper that it prints as'),
});
