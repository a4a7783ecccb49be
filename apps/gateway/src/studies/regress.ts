import { RegressSettings, type RegressReport, type RegressResponse, type RegressStudy } from '@modeshare/contracts';
import { checkBootstrap, columnsNeeded, parseRegression, type Draw } from '@modeshare/econometrics';
import { csvOf, headlineEstimates, type StudyContext, type StudyResult } from './study.js';

type Fitted = Pick<RegressResponse, 'coefficients' | 'report'>;

export async function regress(context: StudyContext, study: RegressStudy): Promise<StudyResult> {
  const { source, step, read, ingestion, demand } = context;
  const { settings = RegressSettings.create(), bootstrap } = study;
  const regression = parseRegression(settings);
  if (bootstrap > 0) checkBootstrap(regression, bootstrap);
  const { numbers, factors } = columnsNeeded(regression);
  // Sorted, so that every model on the same columns shares one reading of the file.
  const wanted = { numbers: numbers.sort(), factors: factors.sort() };
  const { columns } = await step(ingestion.readColumns, { source: source('file'), ...wanted });
  // First, so that a model that cannot be fitted fails once and not in every draw.
  let fitted: Fitted = await step(demand.regress, { columns, settings });
  if (bootstrap > 0) {
    const draws = await context.write(await drawAll(context, columns, settings, bootstrap));
    const { coefficients, report } = fitted;
    fitted = await step(demand.gatherBootstrap, { draws, settings, coefficients, report });
  }
  const report = await read<RegressReport>(fitted.report);
  return {
    figures: report.figures,
    headline: headlineEstimates(report.figures.coefficients),
    report,
    files: { 'coefficients.csv': await csvOf(context, fitted.coefficients) },
  };
}

function drawAll(context: StudyContext, columns: string, settings: RegressSettings, draws: number): Promise<Draw[]> {
  const { seed } = context.study;
  return context.fanOut([...Array(draws).keys()], async (draw, branch) => {
    const { estimates, problem } = await branch.step(branch.demand.drawBootstrap, { columns, settings, seed, draw });
    return { estimates, problem };
  });
}
