import * as model from '@modeshare/bike-share';
import type { FullStation, RebalancingMove, VariantRow } from '@modeshare/contracts';
import { assertInput, InputError, percent } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import { step, type Artifact, type Values } from '@modeshare/service';
import { estimatesOf, explanationOf, variantRow } from './figures.js';
import { changeFiles, movesTable, returnsTable, stationFiles } from './tables.js';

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
    const { hours, fullDocks } = estimation.operations();
    const labelsOf = (variants: { label: string }[]): string[] => variants.map(({ label }) => label);
    return {
      fit: await store.write(fit),
      hours: await store.write(hours),
      fullDocks: fullDocks && (await store.write(fullDocks)),
      estimates: await store.write(estimatesOf(system, estimation, request.assume)),
      row: await store.write(variantRow('This study', estimation)),
      // The nested model's other markets need no new estimate, and come with its effects.
      marketVariants: fit.settings.method === 'paper' ? labelsOf(model.marketVariants(fit)) : [],
      thresholdVariants: labelsOf(model.thresholdVariants(fit)),
      robustnessVariants: labelsOf(model.robustnessVariants(fit)),
    };
  },
);

export const explainBikeShare = step(
  async (
    request: Fitted & {
      hours: Artifact<model.Hours>;
      fullDocks?: Artifact<{ stations: FullStation[] }>;
      moves: number;
    },
    { store, notify },
  ) => {
    const fit = await store.read(request.fit);
    const effects = model.effectsOf(fit);
    notify(effects.notices);
    const full = (await store.read(request.fullDocks))?.stations;
    const { stations, windows, features } = stationFiles(effects.stations, full);
    const hours = request.moves > 0 && (await store.read(request.hours));
    const moves = hours && model.rebalancingMoves(fit, hours, effects.values.net, request.moves);
    if (hours && moves && moves.length > 0) notify(model.moveNotices(hours));
    const { markets, borrowed } = model.casesOf(effects.market, effects.estimates, {
      withMarkets: fit.settings.method !== 'paper',
    });
    const total = (valueOf: (move: RebalancingMove) => number): number => sum((moves || []).map(valueOf));
    return {
      stations: await store.writeTable(stations),
      windows: await store.writeTable(windows),
      returns: full && (await store.writeTable(returnsTable(full))),
      moves: moves ? await store.writeTable(movesTable(moves)) : undefined,
      features: await store.write(features),
      explanation: await store.write({
        ...explanationOf(effects, full),
        rebalancing: moves
          ? {
              moves,
              bikesADay: total(({ bikesADay }) => bikesADay),
              visitsADay: total(({ visitsADay }) => visitsADay),
              netADay: total(({ netADay }) => netADay),
            }
          : undefined,
      }),
      effects: await store.write(effects.estimates),
      markets: await store.write(markets),
      borrowed: await store.write(borrowed),
    };
  },
);

/** What a variant adds to the report's tables and to the ranges. One of the threshold holds the estimates, and so has a `held` row. */
export interface Varied {
  row?: VariantRow;
  held?: model.Row;
  cases: model.Case[];
}

export const varyBikeShare = step(
  async ({ variant, ...request }: Fitted & { system: SystemArtifacts; variant: string }, { store, progress }) => {
    const fit = await store.read(request.fit);
    const system = await systemOf(request.system, store);
    const isAsked = ({ label }: { label: string }): boolean => label === variant;
    const threshold = model.thresholdVariants(fit).find(isAsked);
    if (threshold) {
      const market = model.marketAtThreshold(system, fit, threshold.settings);
      const held = {
        label: variant,
        assumption: 'stockOutBikes',
        value: String(threshold.settings.stockOutBikes),
        market: market.fit.market,
        isRaised: fit.isRaised,
        effects: model.figuresOf(market),
      };
      // No station is ever in stock at a threshold that is as high as its docks.
      if (!model.hasFigures(held)) return store.write<Varied>({ cases: [] });
      if (threshold.isRuledOut) return store.write<Varied>({ held, cases: [] });
      const { markets, borrowed } = model.casesOf(market, held.effects);
      return store.write<Varied>({ held, cases: [held, ...markets, ...borrowed] });
    }
    const ofMarket = model.marketVariants(fit).find(isAsked);
    const found = ofMarket ?? model.robustnessVariants(fit).find(isAsked);
    assertInput(found, `There is no variant "${variant}".`);
    try {
      const estimation = model.estimate(system, found.settings, progress);
      const effects = model.pointEffectsOf(estimation.fit);
      const cases = ofMarket
        ? [{ assumption: 'marketShare', value: percent(estimation.fit.marketShare), effects }]
        : [];
      return await store.write<Varied>({ row: { ...variantRow(variant, estimation), effects }, cases });
    } catch (error) {
      // A history with no weekend, say, spoils one row and not the study.
      if (!(error instanceof InputError)) throw error;
      return store.write<Varied>({ row: { label: variant, problem: error.message }, cases: [] });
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
    streets: await store.read(system.streets),
  };
}
