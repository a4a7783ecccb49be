import { isOfWorks } from '@modeshare/bike-lanes';
import { assertInput } from '@modeshare/diagnostics';
import { calibrationFigures } from './calibration.js';
import { modelCity, presetOf, validateCity } from './city.js';
import { headlineEstimates, type Context, type StudyResult } from './study.js';

export async function calibrate(context: Context<'calibrate'>): Promise<StudyResult> {
  const city = await modelCity(context, presetOf(context));
  const { estimated } = city;
  assertInput(estimated, 'There is nothing to estimate from.');
  const { calibration } = estimated;
  const { validation, files } = await validateCity(context, city);
  const assumptions = (await context.store.read(city.assumptions)).filter(({ name }) => !isOfWorks(name));
  const figures = calibrationFigures(calibration, assumptions);
  return {
    figures: { ...figures, validation: validation.figures, assumptions },
    headline: headlineEstimates(figures.coefficients),
    report: { kind: 'calibrate', ...calibration, validation, assumptions },
    files,
  };
}
