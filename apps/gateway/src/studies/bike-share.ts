import { settingsOf } from '@modeshare/bike-share';
import type { BikeShareFigures, StationChanges, StationRow, VariantRow } from '@modeshare/contracts';
import { noEffects } from '@modeshare/diagnostics';
import type { RequestOf, Steps } from '../services.js';
import { csvFiles, headlineEstimates, type Context, type StudyResult } from './study.js';

const STATIONS_LISTED = 10;

export async function bikeShare(context: Context<'bikeshare'>): Promise<StudyResult> {
  const { inputs, store, ingestion, demand } = context;
  const { distance, days, instruments, assume, sites, robustness } = context.settings;
  const choices = { distance, days, instruments };
  // A slip in an assumption should not wait for a long history to be read.
  settingsOf(choices, assume);
  const { history, trips } = await ingestion.readHistory({
    status: inputs.status,
    stations: inputs.stations,
    trips: inputs.trips,
  });
  const [weather, places, residents, districts, changes] = await Promise.all([
    inputs.weather && ingestion.readWeather({ source: inputs.weather, history }),
    inputs.places && ingestion.readPlaces({ source: inputs.places }),
    inputs.population && ingestion.readResidents({ source: inputs.population }),
    inputs.districts && ingestion.readDistricts({ source: inputs.districts }),
    inputs.changes && ingestion.readStationChanges({ source: inputs.changes, history }),
  ]);
  context.notify(noEffects([sites === 0, ['assume.siteSpacingM'], 'no --sites were asked for']));
  const system = { history, trips, weather, places, residents, districts };
  const { fit, ...estimated } = await demand.estimateBikeShare({ system, choices, assume });
  const vary = (variants: string[]): Promise<VariantRow[]> =>
    context.fanOut(variants, async (variant, branch) =>
      store.read(await branch.demand.varyBikeShare({ system, fit, variant })),
    );
  const [explained, suggested, changed, marketSensitivity, robust] = await Promise.all([
    demand.explainBikeShare({ fit }),
    sites > 0 ? site(context, 'sites', { fit, sites }) : undefined,
    changes && site(context, 'changes', { fit, sites: changes }),
    vary(estimated.marketVariants),
    vary(robustness ? estimated.robustnessVariants : []),
  ]);

  const { stations, ...explanation } = await store.read(explained.explanation);
  const own = await store.read(estimated.row);
  const top = (key: 'lostADay' | 'gainADayFrom10Points'): StationRow[] =>
    stations
      .filter((one) => one[key] > 0 && one.availability > 0)
      .sort((a, b) => b[key] - a[key])
      .slice(0, STATIONS_LISTED);
  const figures: BikeShareFigures = {
    ...(await store.read(estimated.estimates)),
    ...explanation,
    mostLost: top('lostADay'),
    bestToStock: top('gainADayFrom10Points'),
    sites: suggested?.report,
    changes: changed?.report,
    marketSensitivity: [own, ...marketSensitivity],
    robustness: robustness ? [own, ...robust] : [],
  };
  return {
    figures,
    headline: headlineOf(figures),
    report: { kind: 'bikeshare', figures, stations },
    files: {
      ...(await csvFiles(context, { 'stations.csv': explained.stations, 'station-windows.csv': explained.windows })),
      'stations.geojson': await ingestion.writeGeojson({ features: explained.features }),
      ...suggested?.files,
      ...changed?.files,
    },
  };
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
