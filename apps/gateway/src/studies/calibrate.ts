import type { AssumptionRow } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { calibrationFigures } from './calibration.js';
import { modelCity } from './city.js';
import { headlineEstimates, type StudyContext, type StudyResult } from './study.js';

export async function calibrate(context: StudyContext): Promise<StudyResult> {
  const { calibration, files, ...city } = await modelCity(context);
  assertInput(calibration, 'There is nothing to estimate from. Give --counts, --times, --traits or --transit.');
  const assumptions = await context.read<AssumptionRow[]>(city.assumptions);
  const figures = calibrationFigures(calibration, assumptions);
  return {
    figures: { ...figures, assumptions },
    headline: headlineEstimates(figures.coefficients),
    report: { kind: 'calibrate', ...calibration, assumptions },
    files,
  };
}
