import type { FuelMonth } from '@modeshare/contracts';
import * as model from '@modeshare/fuel-price';
import { step, tableOf, type Artifact, type Values } from '@modeshare/service';

/** It needs the prices, and one of the first two. */
interface FuelArtifacts {
  ridership?: Artifact<model.CountPanel[]>;
  traffic?: Artifact<model.CountPanel[]>;
  prices: Artifact<model.MonthlySeries>;
  cpi?: Artifact<model.MonthlySeries>;
  instruments: Artifact<model.MonthlySeries>[];
}

interface Settings {
  choices: Parameters<typeof model.settingsOf>[0];
  assume: Record<string, number>;
}

interface RegressionRequest extends Settings {
  data: FuelArtifacts;
  scenario?: model.Scenario;
  /** The dynamic model has the headline, so doubts about the lags are only notes. */
  isForComparison: boolean;
}

const OF_LAGS = ['no-lags', 'short-lags', 'unstable'];

export const regressFuel = step(async (request: RegressionRequest, { store, notify }) => {
  const settings = model.settingsOf(request.choices, request.assume);
  const { notices, ...report } = model.reducedForm(await dataOf(request.data, store), settings, request.scenario);
  notify(
    notices.map((one) => (request.isForComparison && OF_LAGS.includes(one.kind) ? { ...one, level: 'note' } : one)),
  );
  const rows = report.series.flatMap(({ panel, series, regressions }) =>
    regressions.map(({ specification, isInstrumented, hasTrends, hasYears, fit }) => ({
      panel,
      series,
      specification,
      estimator: isInstrumented ? 'iv' : 'ols',
      unit_trends: Number(hasTrends),
      year_effects: Number(hasYears),
      elasticity: fit?.estimate ?? NaN,
      std_error: fit?.stdError ?? NaN,
      lower_95: fit?.lower ?? NaN,
      upper_95: fit?.upper ?? NaN,
      n: fit?.n ?? NaN,
      r2: fit?.r2 ?? NaN,
      first_stage_f: fit?.firstStageF ?? NaN,
      clustered_std_error: fit?.clusteredError ?? NaN,
      persistence: fit?.persistence ?? NaN,
    })),
  );
  return {
    report: await store.write(report),
    table: await store.writeTable(tableOf(rows)),
    scenario: report.scenario && (await store.writeTable(scenarioTable(report.scenario.path))),
  };
});

interface MarketsRequest extends Settings {
  data: FuelArtifacts;
  routes: Artifact<model.FuelRoute[]>;
  routeUnits?: Artifact<NonNullable<model.RouteData['routeUnits']>>;
  fares?: Artifact<model.MonthlySeries>;
  stayers?: Artifact<model.Stayers[]>;
}

export const buildFuelMarkets = step(async (request: MarketsRequest, { store, notify }) => {
  const all: model.RouteData = {
    ...(await dataOf(request.data, store)),
    routes: await store.read(request.routes),
    routeUnits: await store.read(request.routeUnits),
    fares: await store.read(request.fares),
    stayers: await store.read(request.stayers),
  };
  const { markets, figures, notices } = model.marketsOf(all, model.settingsOf(request.choices, request.assume));
  notify(notices);
  return { markets: await store.write(markets), figures: await store.write(figures) };
});

interface ModelRequest extends Settings {
  markets: Artifact<model.Markets>;
}

/** The misfit of a model that is only for comparison is no warning. */
export const estimateFuel = step(
  async (request: ModelRequest & { isForComparison: boolean }, { store, notify, progress }) => {
    const settings = model.settingsOf(request.choices, request.assume);
    const { row, fit, notices } = model.estimate(await store.read(request.markets), settings, (objective) =>
      progress(`${settings.model}, objective ${objective.toPrecision(4)}`),
    );
    notify(
      notices.filter(
        ({ kind, option }) => option || !request.isForComparison || ['not-converged', 'not-estimated'].includes(kind),
      ),
    );
    return { row: await store.write(row), fit: fit && (await store.write(fit)) };
  },
);

interface ScenarioRequest extends ModelRequest {
  fit: Artifact<model.Fit>;
  scenario: model.Scenario;
  /** Those that give the range. */
  others: { model: model.ModelName; fit: Artifact<model.Fit> }[];
}

export const simulateFuel = step(async (request: ScenarioRequest, { store }) => {
  const effects = model.scenarioEffects(
    await store.read(request.markets),
    await store.read(request.fit),
    model.settingsOf(request.choices, request.assume),
    request.scenario,
    await Promise.all(request.others.map(async (one) => ({ ...one, fit: await store.read(one.fit) }))),
  );
  return { effects: await store.write(effects), table: await store.writeTable(scenarioTable(effects.path)) };
});

function scenarioTable(path: Partial<FuelMonth>[]): ReturnType<typeof tableOf> {
  const rows = path.map((month, t) => {
    const columns = Object.entries({
      car_change: month.carChange,
      transit_change: month.transitChange,
      fare_revenue_a_day: month.fareRevenueADay,
      tax_revenue_a_day: month.taxRevenueADay,
      surplus_a_day: month.surplusADay,
    }).flatMap(([name, own]) => (own ? { name, ...own } : []));
    return Object.fromEntries([
      ['month', t + 1],
      ...columns.flatMap(({ name, estimate, lower, upper }) => [
        [name, estimate],
        [`${name}_lower_95`, lower],
        [`${name}_upper_95`, upper],
      ]),
      ...columns.flatMap(({ name, range }) =>
        range
          ? [
              [`${name}_range_lower`, range.lower],
              [`${name}_range_upper`, range.upper],
            ]
          : [],
      ),
    ]);
  });
  return tableOf(rows);
}

async function dataOf(data: FuelArtifacts, store: Values): Promise<model.FuelData> {
  return {
    ridership: (await store.read(data.ridership)) ?? [],
    traffic: (await store.read(data.traffic)) ?? [],
    prices: await store.read(data.prices),
    cpi: await store.read(data.cpi),
    instruments: await store.readAll(data.instruments),
  };
}
