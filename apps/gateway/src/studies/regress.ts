import { columnsNeeded, isSerial, parseRegression, type Draw } from '@modeshare/econometrics';
import { csvFiles, headlineEstimates, type Context, type StudyResult } from './study.js';

export async function regress(context: Context<'regress'>): Promise<StudyResult> {
  const { inputs, store, ingestion, demand } = context;
  const { formula, estimator, vcov, cluster, weights, offset, panel, combination, bootstrap, wildBootstrap, seed } =
    context.settings;
  const lags = vcov && isSerial(vcov) ? context.settings.lags : undefined;
  const specification = { formula, estimator, vcov, cluster, weights, offset, panel, lags };
  const { numbers, factors, time } = columnsNeeded(parseRegression(specification));
  // Sorted, so that every model on the same columns shares one reading of the file.
  const columns = await ingestion.readColumns({
    source: inputs.file,
    numbers: numbers.sort(),
    factors: factors.sort(),
    time,
  });
  // First, so that a model that cannot be fitted fails once and not in every draw.
  const wild = wildBootstrap ? { draws: wildBootstrap, seed } : undefined;
  const fitted = await demand.regress({ columns, specification, combinations: combination, wild });
  const drawAll = (draws: number): Promise<Draw[]> =>
    context.fanOut([...Array(draws).keys()], (draw, branch) =>
      branch.demand.drawBootstrap({ columns, specification, seed, draw }),
    );
  const { coefficients, ...found } = bootstrap
    ? await demand.gatherBootstrap({
        coefficients: fitted.coefficients,
        figures: fitted.figures,
        specification,
        draws: await store.write(await drawAll(bootstrap)),
      })
    : fitted;
  const figures = await store.read(found.figures);
  return {
    figures,
    headline: headlineEstimates(figures.coefficients),
    report: { kind: 'regress', figures },
    files: await csvFiles(context, { 'coefficients.csv': coefficients, 'combinations.csv': fitted.combinations }),
  };
}
