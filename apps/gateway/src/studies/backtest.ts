import { earlierCity, isPlacebo, yearsOf } from '@modeshare/backtest';
import { STUDIES } from '@modeshare/studies';
import { baseCity, presetOf, validateCity } from './city.js';
import { csvFiles, headlineEstimates, type Context, type StudyResult } from './study.js';

export async function backtest(context: Context<'backtest'>): Promise<StudyResult> {
  const { inputs, settings, store, ingestion, equilibrium } = context;
  const [lanes, observed] = await Promise.all([
    ingestion.readDatedLanes({ source: inputs.lanes }),
    ingestion.readObservedCycling({ source: inputs.observed, sites: inputs.countSites }),
  ]);
  const cycling = await store.read(observed);
  const years = yearsOf(cycling, { from: settings.from, to: settings.to });
  const { city: past, notices } = earlierCity(await store.read(lanes), cycling, years);
  context.notify(notices);
  if (cycling.by === 'zone' && !inputs.counts && !inputs.checkCounts) context.leftUnused('countSites');

  const earlier = await store.write(past);
  const ofCity = context.as(STUDIES.calibrate);
  const city = await baseCity(ofCity, presetOf(ofCity), earlier);
  const then = { model: city.model, earlier, years };
  const hasPlacebo = past.laterLanes.some(({ year }) => isPlacebo(years, year));
  const [forecast, withPlacebo, validated] = await Promise.all([
    equilibrium.forecastLanes({ ...then, withPlacebo: false }),
    hasPlacebo ? equilibrium.forecastLanes({ ...then, withPlacebo: true }) : undefined,
    inputs.counts || inputs.checkCounts || inputs.times ? validateCity(context, city) : undefined,
  ]);
  const cutoffM = settings.cutoff;
  const compared = await equilibrium.compareForecast({ ...then, observed, forecast, withPlacebo, cutoffM });

  const report = await store.read(compared.report);
  const { figures } = report;
  return {
    figures: { ...figures, validation: validated?.validation.figures },
    headline: {
      'observed.growth': figures.observed.growth,
      'forecast.growth': figures.forecast.growth,
      ...headlineEstimates({ forecast: figures.coefficients.forecast }),
    },
    report: { ...report, validation: validated?.validation, attribution: city.attribution },
    files: { ...validated?.files, ...(await csvFiles(context, { 'backtest.csv': compared.table })) },
  };
}
