import { columnsNeeded, parseRegression, type Draw } from '@modeshare/econometrics';
import { csvFiles, headlineEstimates, type Context, type StudyResult } from './study.js';

export async function regress(context: Context<'regress'>): Promise<StudyResult> {
  const { inputs, store, ingestion, demand } = context;
  const { formula, estimator, vcov, cluster, weights, bootstrap, seed } = context.settings;
  const specification = { formula, estimator, vcov, cluster, weights };
  const { numbers, factors } = columnsNeeded(parseRegression(specification));
  // Sorted, so that every model on the same columns shares one reading of the file.
  const columns = await ingestion.readColumns({
    source: inputs.file,
    numbers: numbers.sort(),
    factors: factors.sort(),
  });
  // First, so that a model that cannot be fitted fails once and not in every draw.
  const fitted = await demand.regress({ columns, specification });
  const drawAll = (draws: number): Promise<Draw[]> =>
    context.fanOut([...Array(draws).keys()], (draw, branch) =>
      branch.demand.drawBootstrap({ columns, specification, seed, draw }),
    );
  const { coefficients, ...found } = bootstrap
    ? await demand.gatherBootstrap({ ...fitted, specification, draws: await store.write(await drawAll(bootstrap)) })
    : fitted;
  const figures = await store.read(found.figures);
  return {
    figures,
    headline: headlineEstimates(figures.coefficients),
    report: { kind: 'regress', figures },
    files: await csvFiles(context, { 'coefficients.csv': coefficients }),
  };
}
