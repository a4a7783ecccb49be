import { RegressSettings, type RegressReport, type RegressStudy } from '@modeshare/contracts';
import { columnsNeeded, parseRegression } from '@modeshare/econometrics';
import { csvOf, type StudyContext, type StudyResult } from '../study.js';

export async function regress(context: StudyContext, study: RegressStudy): Promise<StudyResult> {
  const { source, step, read, ingestion, demand } = context;
  const { settings = RegressSettings.create() } = study;
  const { numbers, factors } = columnsNeeded(parseRegression(settings));
  // Sorted, so that every model on the same columns shares one reading of the file.
  const wanted = { numbers: numbers.sort(), factors: factors.sort() };
  const { columns } = await step(ingestion.readColumns, { source: source('file'), ...wanted });
  const fitted = await step(demand.regress, { columns, settings });
  const report = await read<RegressReport>(fitted.report);
  return { figures: report.figures, report, files: { 'coefficients.csv': await csvOf(context, fitted.coefficients) } };
}
