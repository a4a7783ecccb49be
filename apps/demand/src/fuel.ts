import type * as rpc from '@modeshare/contracts';
import * as model from '@modeshare/fuel-price';
import { assertInput } from '@modeshare/diagnostics';
import type { MonthlySeries } from '@modeshare/fuel-price';
import { tableOf, type Step, type Values } from '@modeshare/service';

export const regressFuel: Step<rpc.RegressFuelRequest, rpc.RegressFuelResponse> = {
  async run({ data, settings }, { store, notify }) {
    const { notices, ...report } = model.reducedForm(await dataOf(data, store), model.settingsOf(settings ?? {}, {}));
    notify(notices);
    const rows = report.series.flatMap(({ panel, series, regressions }) =>
      regressions.map(({ specification, isInstrumented, hasTrends, hasYears, fit }) => ({
        ...{
          panel,
          series,
          specification,
          estimator: isInstrumented ? 'iv' : 'ols',
          unit_trends: Number(hasTrends),
          year_effects: Number(hasYears),
        },
        ...{
          elasticity: fit?.estimate ?? NaN,
          std_error: fit?.stdError ?? NaN,
          lower_95: fit?.lower ?? NaN,
          upper_95: fit?.upper ?? NaN,
        },
        ...{ n: fit?.n ?? NaN, r2: fit?.r2 ?? NaN, first_stage_f: fit?.firstStageF ?? NaN },
      })),
    );
    return { report: await store.write(report), table: await store.writeTable(tableOf(rows)) };
  },
};

export const buildFuelMarkets: Step<rpc.BuildFuelMarketsRequest, rpc.BuildFuelMarketsResponse> = {
  async run({ data, settings, assumptions, ...request }, { store, notify }) {
    const all: model.RouteData = {
      ...(await dataOf(data, store)),
      routes: await store.read(request.routes),
      routeUnits: await store.readIfGiven(request.routeUnits),
      fares: await store.readIfGiven(request.fares),
      stayers: await store.readIfGiven(request.stayers),
    };
    const { markets, figures, notices } = model.marketsOf(all, model.settingsOf(settings ?? {}, assumptions));
    notify(notices);
    return { markets: await store.write(markets), report: await store.write(figures) };
  },
};

export const estimateFuel: Step<rpc.EstimateFuelRequest, rpc.EstimateFuelResponse> = {
  async run({ markets, assumptions, quiet, ...choices }, { store, notify, progress }) {
    const settings = model.settingsOf(choices, assumptions);
    const { row, fit, notices } = model.estimate(await store.read(markets), settings, (objective) =>
      progress(`${settings.model}, objective ${objective.toPrecision(4)}`),
    );
    notify(notices.filter(({ kind }) => !quiet || ['not-converged', 'not-estimated'].includes(kind)));
    return { report: await store.write(row), fit: fit ? await store.write(fit) : '' };
  },
};

export const simulateFuel: Step<rpc.SimulateFuelRequest, rpc.SimulateFuelResponse> = {
  async run({ markets, fit, assumptions, ...request }, { store }) {
    const scenario = model.scenarioOf(request.scenario);
    assertInput(scenario, 'The scenario changes nothing.');
    const effects = model.scenarioEffects(
      await store.read(markets),
      await store.read(fit),
      model.settingsOf({ model: request.model }, assumptions),
      scenario,
    );
    const rows = effects.path.map((month, t) => {
      const columns = Object.entries({
        car_change: month.carChange,
        transit_change: month.transitChange,
        fare_revenue_a_day: month.fareRevenueADay,
        tax_revenue_a_day: month.taxRevenueADay,
        surplus_a_day: month.surplusADay,
      });
      return Object.fromEntries([
        ['month', t + 1],
        ...columns.flatMap(([name, { estimate, lower, upper }]) => [
          [name, estimate],
          [`${name}_lower_95`, lower],
          [`${name}_upper_95`, upper],
        ]),
      ]);
    });
    return { report: await store.write(effects), table: await store.writeTable(tableOf(rows)) };
  },
};

async function dataOf(data: rpc.FuelData | undefined, store: Values): Promise<model.FuelData> {
  assertInput(data?.prices && (data.ridership || data.traffic), 'There are no prices, or no counts.');
  return {
    ridership: (await store.readIfGiven(data.ridership)) ?? [],
    traffic: (await store.readIfGiven(data.traffic)) ?? [],
    prices: await store.read(data.prices),
    cpi: await store.readIfGiven(data.cpi),
    instruments: await Promise.all(data.instruments.map((id) => store.read<MonthlySeries>(id))),
  };
}
