import type { RegressFigures } from '@modeshare/contracts';
import {
  bootstrapDraw,
  fitRegression,
  parseRegression,
  summariseDraws,
  type Coefficient,
  type Draw,
  type Frame,
  type Specification,
} from '@modeshare/econometrics';
import { step, type Artifact, type TableArtifact } from '@modeshare/service';
import { regressFigures } from './regress-figures.js';

interface Model {
  columns: Artifact<Frame>;
  specification: Specification;
}

export const regress = step(async ({ columns, specification }: Model, { store, notify }) => {
  const regression = parseRegression(specification);
  const frame = await store.read(columns);
  const fit = fitRegression(frame, regression);
  notify(fit.notices);
  const column = (key: keyof Coefficient): Float64Array =>
    Float64Array.from(fit.names, (name) => fit.coefficients[name][key]);
  const figures = { formula: specification.formula, rowsInFile: frame.rows, ...regressFigures(regression, fit) };
  return {
    coefficients: await store.writeTable({
      term: fit.names,
      estimate: column('estimate'),
      std_error: column('stdError'),
      statistic: column('statistic'),
      p_value: column('pValue'),
      lower_95: column('lower'),
      upper_95: column('upper'),
    }),
    figures: await store.write<RegressFigures>(figures),
  };
});

/**
 * It stores nothing and gives no notices, since there may be 100,000 of it. It is not told how many there are, so that a
 * larger bootstrap reuses the draws of a smaller one.
 */
export const drawBootstrap = step(
  async ({ columns, specification, seed, draw }: Model & { seed: number; draw: number }, { store }) =>
    bootstrapDraw(await store.read(columns), parseRegression(specification), seed, draw),
);

interface Drawn {
  specification: Specification;
  draws: Artifact<Draw[]>;
  coefficients: TableArtifact<{ term: string[] }>;
  figures: Artifact<RegressFigures>;
}

/** Adds the bootstrap's figures to those of the regression. */
export const gatherBootstrap = step(async (request: Drawn, { store, notify }) => {
  const table = await store.readTable(request.coefficients);
  const draws = await store.read(request.draws);
  const { notices, ...bootstrap } = summariseDraws(parseRegression(request.specification), table.term, draws);
  notify(notices);
  const column = (key: 'stdError' | 'lower' | 'upper'): Float64Array =>
    Float64Array.from(table.term, (name) => bootstrap.coefficients[name][key]);
  return {
    coefficients: await store.writeTable({
      ...table,
      bootstrap_std_error: column('stdError'),
      bootstrap_lower_95: column('lower'),
      bootstrap_upper_95: column('upper'),
    }),
    figures: await store.write<RegressFigures>({ ...(await store.read(request.figures)), bootstrap }),
  };
});
