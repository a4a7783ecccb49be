import * as model from '@modeshare/bike-share';
import type * as rpc from '@modeshare/contracts';
import { BIKE_SHARE_CHOICES } from '@modeshare/contracts';
import { assertInput, InputError } from '@modeshare/diagnostics';
import type { Step, Values } from '@modeshare/service';
import { estimatesOf, explanationOf, variantRow } from './figures.js';
import { changeFiles, stationFiles } from './tables.js';

export const estimateBikeShare: Step<rpc.EstimateBikeShareRequest, rpc.EstimateBikeShareResponse> = {
  check({ settings, assumptions }) {
    model.settingsOf(settings ?? {}, assumptions);
  },

  async run({ data, settings, assumptions }, { store, notify, progress }) {
    const system = await systemOf(data, store);
    const estimation = model.estimate(system, model.settingsOf(settings ?? {}, assumptions), progress);
    notify(estimation.notices);
    const { fit } = estimation;
    return {
      fit: await store.write(fit),
      report: await store.write(estimatesOf(system, estimation, assumptions)),
      row: await store.write(variantRow('This study', estimation, model.pointEffectsOf(fit))),
      marketVariants: model.marketVariants(fit).map(({ label }) => label),
      robustnessVariants: model.robustnessVariants(fit).map(({ label }) => label),
    };
  },
};

export const explainBikeShare: Step<rpc.ExplainBikeShareRequest, rpc.ExplainBikeShareResponse> = {
  async run({ fit }, { store, notify }) {
    const effects = model.effectsOf(await store.read(fit));
    notify(effects.notices);
    const { stations, windows, features } = stationFiles(effects.stations);
    return {
      stations: await store.writeTable(stations),
      windows: await store.writeTable(windows),
      features: await store.write(features),
      report: await store.write(explanationOf(effects)),
    };
  },
};

export const varyBikeShare: Step<rpc.VaryBikeShareRequest, rpc.VaryBikeShareResponse> = {
  async run({ data, variant, ...request }, { store, progress }) {
    const fit = await store.read<model.Fit>(request.fit);
    const found = [...model.marketVariants(fit), ...model.robustnessVariants(fit)].find(
      ({ label }) => label === variant,
    );
    assertInput(found, `There is no variant "${variant}".`);
    const system = await systemOf(data, store);
    try {
      const estimation = model.estimate(system, found.settings, progress);
      return { report: await store.write(variantRow(variant, estimation, model.pointEffectsOf(estimation.fit))) };
    } catch (error) {
      // A history with no weekend, say, spoils one row and not the study.
      if (!(error instanceof InputError)) throw error;
      return { report: await store.write({ label: variant, problem: error.message } satisfies rpc.VariantRow) };
    }
  },
};

export const siteStations: Step<rpc.SiteStationsRequest, rpc.SiteStationsResponse> = {
  check({ sites }) {
    const { maxSites } = BIKE_SHARE_CHOICES;
    assertInput(sites <= maxSites, `At most ${maxSites} sites can be suggested.`);
  },

  async run({ sites, changes, ...request }, { store, notify }) {
    const fit = await store.read<model.Fit>(request.fit);
    const { notices, ...report } = changes
      ? model.evaluateChanges(fit, await store.read(changes))
      : model.suggestSites(fit, sites);
    notify(notices);
    const { table, features } = changeFiles(report);
    return {
      table: await store.writeTable(table),
      features: await store.write(features),
      report: await store.write(report),
    };
  },
};

async function systemOf(data: rpc.BikeShareData | undefined, store: Values): Promise<model.System> {
  assertInput(data?.history, 'There is no history to estimate from.');
  return {
    history: await store.read(data.history),
    trips: await store.readIfGiven(data.trips),
    weather: await store.readIfGiven(data.weather),
    places: await store.readIfGiven(data.places),
    residents: await store.readIfGiven(data.residents),
    districts: await store.readIfGiven(data.districts),
  };
}
