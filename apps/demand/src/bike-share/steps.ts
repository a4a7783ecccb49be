import * as model from '@modeshare/bike-share';
import type { VariantRow } from '@modeshare/contracts';
import { assertInput, InputError } from '@modeshare/diagnostics';
import { step, type Artifact, type Values } from '@modeshare/service';
import { estimatesOf, explanationOf, variantRow } from './figures.js';
import { changeFiles, stationFiles } from './tables.js';

/** Only the history is needed. */
type SystemArtifacts = { [Part in keyof model.System]: Artifact<NonNullable<model.System[Part]>> };

interface Fitted {
  fit: Artifact<model.Fit>;
}

export const estimateBikeShare = step(
  async (
    request: {
      system: SystemArtifacts;
      choices: Parameters<typeof model.settingsOf>[0];
      assume: Record<string, number>;
    },
    { store, notify, progress },
  ) => {
    const system = await systemOf(request.system, store);
    const estimation = model.estimate(system, model.settingsOf(request.choices, request.assume), progress);
    notify(estimation.notices);
    const { fit } = estimation;
    return {
      fit: await store.write(fit),
      estimates: await store.write(estimatesOf(system, estimation, request.assume)),
      row: await store.write(variantRow('This study', estimation, model.pointEffectsOf(fit))),
      marketVariants: model.marketVariants(fit).map(({ label }) => label),
      robustnessVariants: model.robustnessVariants(fit).map(({ label }) => label),
    };
  },
);

export const explainBikeShare = step(async ({ fit }: Fitted, { store, notify }) => {
  const effects = model.effectsOf(await store.read(fit));
  notify(effects.notices);
  const { stations, windows, features } = stationFiles(effects.stations);
  return {
    stations: await store.writeTable(stations),
    windows: await store.writeTable(windows),
    features: await store.write(features),
    explanation: await store.write(explanationOf(effects)),
  };
});

export const varyBikeShare = step(
  async ({ variant, ...request }: Fitted & { system: SystemArtifacts; variant: string }, { store, progress }) => {
    const fit = await store.read(request.fit);
    const found = [...model.marketVariants(fit), ...model.robustnessVariants(fit)].find(
      ({ label }) => label === variant,
    );
    assertInput(found, `There is no variant "${variant}".`);
    const system = await systemOf(request.system, store);
    try {
      const estimation = model.estimate(system, found.settings, progress);
      return await store.write(variantRow(variant, estimation, model.pointEffectsOf(estimation.fit)));
    } catch (error) {
      // A history with no weekend, say, spoils one row and not the study.
      if (!(error instanceof InputError)) throw error;
      return store.write<VariantRow>({ label: variant, problem: error.message });
    }
  },
);

/** `sites` is how many new stations to find places for, or the user's own changes. */
export const siteStations = step(
  async ({ sites, ...request }: Fitted & { sites: number | Artifact<model.StationChange[]> }, { store, notify }) => {
    const fit = await store.read(request.fit);
    const { notices, ...report } =
      typeof sites === 'number' ? model.suggestSites(fit, sites) : model.evaluateChanges(fit, await store.read(sites));
    notify(notices);
    const { table, features } = changeFiles(report);
    return {
      table: await store.writeTable(table),
      features: await store.write(features),
      report: await store.write(report),
    };
  },
);

async function systemOf(system: SystemArtifacts, store: Values): Promise<model.System> {
  return {
    history: await store.read(system.history),
    trips: await store.read(system.trips),
    weather: await store.read(system.weather),
    places: await store.read(system.places),
    residents: await store.read(system.residents),
    districts: await store.read(system.districts),
  };
}
