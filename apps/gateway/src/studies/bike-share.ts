import { settingsOf } from '@modeshare/bike-share';
import {
  BikeShareData,
  type BikeShareEstimates,
  type BikeShareExplanation,
  type BikeShareFigures,
  type BikeShareStudy,
  type SiteStationsRequest,
  type StationChanges,
  type StationRow,
  type VariantRow,
} from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { csvOf, headlineEstimates, type StudyContext, type StudyResult } from './study.js';

const STATIONS_LISTED = 10;

export async function bikeShare(
  context: StudyContext,
  { settings, sites, robustness }: BikeShareStudy,
): Promise<StudyResult> {
  const { study, step, read, ingestion } = context;
  // A slip in an assumption should not wait for a long history to be read.
  settingsOf(settings ?? {}, study.assumptions);
  const { data, changes } = await readSystem(context);
  const estimated = await step(context.demand.estimateBikeShare, { data, settings, assumptions: study.assumptions });
  const { fit } = estimated;
  const vary = (variants: string[]): Promise<VariantRow[]> =>
    context.fanOut(variants, async (variant, branch) =>
      read((await branch.step(branch.demand.varyBikeShare, { data, fit, variant })).report),
    );
  const [explained, suggested, changed, marketSensitivity, robust] = await Promise.all([
    step(context.demand.explainBikeShare, { fit }),
    sites > 0 ? site(context, 'sites', { fit, sites, changes: '' }) : undefined,
    changes ? site(context, 'changes', { fit, sites: 0, changes }) : undefined,
    vary(estimated.marketVariants),
    vary(robustness ? estimated.robustnessVariants : []),
  ]);

  const { stations, ...explanation } = await read<BikeShareExplanation>(explained.report);
  const own = await read<VariantRow>(estimated.row);
  const top = (key: 'lostADay' | 'gainADayFrom10Points'): StationRow[] =>
    stations
      .filter((one) => one[key] > 0 && one.availability > 0)
      .sort((a, b) => b[key] - a[key])
      .slice(0, STATIONS_LISTED);
  const figures: BikeShareFigures = {
    ...(await read<BikeShareEstimates>(estimated.report)),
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
      'stations.csv': await csvOf(context, explained.stations),
      'station-windows.csv': await csvOf(context, explained.windows),
      'stations.geojson': (await step(ingestion.writeGeojson, { features: explained.features })).file,
      ...suggested?.files,
      ...changed?.files,
    },
  };
}

async function readSystem({
  study: { inputs },
  source,
  step,
  ingestion,
}: StudyContext): Promise<{ data: BikeShareData; changes?: string }> {
  assertInput(inputs['status'] || inputs['trips'], 'A bike-share study needs "status", or else "trips".');
  const [status, stations, trips] = ['status', 'stations', 'trips'].map((role) => inputs[role] && source(role));
  const read = await step(ingestion.readHistory, { status, stations, trips });
  const { history } = read;
  const [weather, places, residents, districts, changes] = await Promise.all([
    inputs['weather'] && step(ingestion.readWeather, { source: source('weather'), history }),
    inputs['places'] && step(ingestion.readPlaces, { source: source('places') }),
    inputs['population'] && step(ingestion.readResidents, { source: source('population') }),
    inputs['districts'] && step(ingestion.readDistricts, { source: source('districts') }),
    inputs['changes'] && step(ingestion.readStationChanges, { source: source('changes'), history }),
  ]);
  return {
    data: BikeShareData.create({ ...read, ...weather, ...places, ...residents, ...districts }),
    changes: changes?.changes,
  };
}

async function site(
  context: StudyContext,
  name: string,
  request: SiteStationsRequest,
): Promise<{ report: StationChanges; files: Record<string, string> }> {
  const { table, features, report } = await context.step(context.demand.siteStations, request);
  const { file } = await context.step(context.ingestion.writeGeojson, { features });
  return {
    report: await context.read(report),
    files: { [`${name}.csv`]: await csvOf(context, table), [`${name}.geojson`]: file },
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
