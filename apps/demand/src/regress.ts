import type { RegressFigures, WildTestFigures } from '@modeshare/contracts';
import {
  bootstrapDraw,
  combine,
  fitRegression,
  modelOf,
  parseCombination,
  parseRegression,
  summariseDraws,
  wildBootstrap,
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

interface Asked extends Model {
  combinations: string[];
  wild?: { draws: number; seed: number };
}

export const regress = step(async ({ columns, specification, wild, ...asked }: Asked, { store, notify }) => {
  const regression = parseRegression(specification);
  const frame = await store.read(columns);
  const fit = fitRegression(frame, regression);
  notify(fit.notices);
  const combinations = asked.combinations.map((text) => parseCombination(text, fit.names));
  const combined = Object.fromEntries(combinations.map((one) => [one.name, combine(fit, one)]));
  const wildFigures = wild && wildBootstrap(modelOf(frame, regression), { ...wild, names: fit.names, combinations });
  const hasCombinations = combinations.length > 0;
  return {
    coefficients: await store.writeTable(tableOf(fit.coefficients, wildFigures?.coefficients)),
    combinations: hasCombinations ? await store.writeTable(tableOf(combined, wildFigures?.combinations)) : undefined,
    figures: await store.write<RegressFigures>({
      formula: specification.formula,
      rowsInFile: frame.rows,
      ...regressFigures(regression, fit),
      combinations: hasCombinations ? combined : undefined,
      wildBootstrap: wildFigures,
    }),
  };
});

function tableOf(
  estimates: Record<string, Coefficient>,
  wild?: Record<string, WildTestFigures>,
): { term: string[] } & Record<string, string[] | Float64Array> {
  const term = Object.keys(estimates);
  const column = <Key extends string>(of: Record<string, Record<Key, number>>, key: Key): Float64Array =>
    Float64Array.from(term, (name) => of[name][key]);
  return {
    term,
    estimate: column(estimates, 'estimate'),
    std_error: column(estimates, 'stdError'),
    statistic: column(estimates, 'statistic'),
    p_value: column(estimates, 'pValue'),
    lower_95: column(estimates, 'lower'),
    upper_95: column(estimates, 'upper'),
    ...(wild && {
      wild_p_value: column(wild, 'pValue'),
      wild_lower_95: column(wild, 'lower'),
      wild_upper_95: column(wild, 'upper'),
    }),
  };
}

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
