import { settingsOf, withRanges, type Case, type Row } from '@modeshare/bike-share';
import type {
  BikeShareFigures,
  FullDocks,
  FullStation,
  StationChanges,
  StationRow,
  VariantRow,
} from '@modeshare/contracts';
import { noEffects } from '@modeshare/diagnostics';
import type { RequestOf, Steps } from '../services.js';
import { csvFiles, headlineEstimates, type Context, type StudyResult } from './study.js';

const STATIONS_LISTED = 10;

export async function bikeShare(context: Context<'bikeshare'>): Promise<StudyResult> {
  const { inputs, store, ingestion, demand } = context;
  const { method, distance, days, instruments, assume, sites, moves, robustness } = context.settings;
  const choices = { method, distance, days, instruments };
  // A slip in an assumption should not wait for a long history to be read.
  settingsOf(choices, assume);
  const { history, trips } = await ingestion.readHistory({
    status: inputs.status,
    stations: inputs.stations,
    trips: inputs.trips,
  });
  const [weather, places, residents, districts, changes, network] = await Promise.all([
    inputs.weather && ingestion.readWeather({ source: inputs.weather, history }),
    inputs.places && ingestion.readPlaces({ source: inputs.places }),
    inputs.population && ingestion.readResidents({ source: inputs.population }),
    inputs.districts && ingestion.readDistricts({ source: inputs.districts }),
    inputs.changes && ingestion.readStationChanges({ source: inputs.changes, history }),
    inputs.network && ingestion.readStreets({ source: inputs.network }),
  ]);
  context.notify(
    noEffects(
      [sites === 0, ['assume.siteSpacingM'], 'no --sites were asked for'],
      [moves === 0, ['assume.vanLoadBikes', 'assume.vanReachM'], 'no --moves were asked for'],
    ),
  );
  const system = { history, trips, weather, places, residents, districts, streets: network?.streets };
  const { fit, hours, fullDocks, ...estimated } = await demand.estimateBikeShare({ system, choices, assume });
  const vary = (variants: string[]): Promise<{ row?: VariantRow; held?: Row; cases: Case[] }[]> =>
    context.fanOut(variants, async (variant, branch) =>
      store.read(await branch.demand.varyBikeShare({ system, fit, variant })),
    );
  const [varied, explained, suggested, changed, robust] = await Promise.all([
    vary([...estimated.marketVariants, ...estimated.thresholdVariants]),
    demand.explainBikeShare({ fit, hours, fullDocks, moves }),
    sites > 0 ? site(context, 'sites', { fit, sites }) : undefined,
    changes && site(context, 'changes', { fit, sites: changes }),
    vary(robustness ? estimated.robustnessVariants : []),
  ]);

  const { stations, ...explanation } = await store.read(explained.explanation);
  const own = { ...(await store.read(estimated.row)), effects: await store.read(explained.effects) };
  const markets = await store.read(explained.markets);
  const docks = await store.read(fullDocks);
  const rowOf = ({ label, market, isRaised, effects }: Row): VariantRow => ({
    ...own,
    label,
    marketTripsADay: market,
    marketRaised: isRaised,
    overidentification: undefined,
    effects,
  });
  const top = (key: 'lostADay' | 'gainADayFrom10Points'): StationRow[] =>
    stations
      .filter((one) => one[key] > 0 && one.availability > 0)
      .sort((a, b) => b[key] - a[key])
      .slice(0, STATIONS_LISTED);
  const figures: BikeShareFigures = {
    ...(await store.read(estimated.estimates)),
    ...explanation,
    effects: withRanges(explanation.effects, [
      ...markets,
      ...(await store.read(explained.borrowed)),
      ...varied.flatMap(({ cases }) => cases),
    ]),
    fullDocks: docks && fullDocksOf(docks),
    mostLost: top('lostADay'),
    bestToStock: top('gainADayFrom10Points'),
    sites: suggested?.report,
    changes: changed?.report,
    marketSensitivity: [own, ...markets.map(rowOf), ...varied.flatMap(({ row }) => row ?? [])],
    thresholdSensitivity: [own, ...varied.flatMap(({ held }) => (held ? [rowOf(held)] : []))],
    robustness: robustness ? [own, ...robust.flatMap(({ row }) => row ?? [])] : [],
  };
  return {
    figures,
    headline: headlineOf(figures),
    report: { kind: 'bikeshare', figures, stations, attribution: network?.attribution },
    files: {
      ...(await csvFiles(context, {
        'stations.csv': explained.stations,
        'station-windows.csv': explained.windows,
        'returns.csv': explained.returns,
        'moves.csv': explained.moves,
      })),
      'stations.geojson': await ingestion.writeGeojson({ features: explained.features }),
      ...suggested?.files,
      ...changed?.files,
    },
  };
}

function fullDocksOf({ stations, ...all }: Omit<FullDocks, 'mostTurnedAway'> & { stations: FullStation[] }): FullDocks {
  const turning = stations.filter(({ returnsADay }) => returnsADay > 0);
  return { ...all, mostTurnedAway: turning.sort((a, b) => b.returnsADay - a.returnsADay).slice(0, STATIONS_LISTED) };
}

async function site(
  context: Context<'bikeshare'>,
  name: string,
  request: RequestOf<Steps['demand']['siteStations']>,
): Promise<{ report: StationChanges; files: StudyResult['files'] }> {
  const { table, features, report } = await context.demand.siteStations(request);
  return {
    report: await context.store.read(report),
    files: {
      ...(await csvFiles(context, { [`${name}.csv`]: table })),
      [`${name}.geojson`]: await context.ingestion.writeGeojson({ features }),
    },
  };
}

function headlineOf({ history, effects, coefficients }: BikeShareFigures): StudyResult['headline'] {
  const main = ['lostADay', 'moreStations', 'availabilityShortTerm', 'availabilityTotal'] as const;
  return {
    'history.tripsADay': history.tripsADay,
    ...Object.fromEntries(main.map((name) => [`effects.${name}.estimate`, effects[name].estimate])),
    ...headlineEstimates(Object.fromEntries(Object.entries(coefficients).filter(([name]) => name.startsWith('walk.')))),
  };
}
