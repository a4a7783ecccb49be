import { assertInput } from '@modeshare/diagnostics';
import { calibrationFigures } from './calibration.js';
import { modelCity } from './city.js';
import { headlineEstimates, type Context, type StudyResult } from './study.js';

export async function calibrate(context: Context<'calibrate'>): Promise<StudyResult> {
  const { estimated, ...city } = await modelCity(context);
  assertInput(estimated, 'There is nothing to estimate from.');
  const { calibration, files } = estimated;
  const assumptions = await context.store.read(city.assumptions);
  const figures = calibrationFigures(calibration, assumptions);
  return {
    figures: { ...figures, assumptions },
    headline: headlineEstimates(figures.coefficients),
    report: { kind: 'calibrate', ...calibration, assumptions },
    files,
  };
}
