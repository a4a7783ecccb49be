import { csvFiles, type Context, type StudyResult } from './study.js';

export async function impact(context: Context<'impact'>): Promise<StudyResult> {
  const { inputs, store, ingestion, demand } = context;
  const { scale, period, controls, trends, seasons, anticipation, cluster, keepZeros } = context.settings;
  const openings = inputs.openings && (await ingestion.readOpenings({ source: inputs.openings }));
  const panel = await ingestion.readImpactPanel({
    source: inputs.file,
    openings,
    controls,
    cluster,
    period,
    keepZeros,
  });
  const weather = inputs.weather && (await ingestion.readPanelWeather({ source: inputs.weather, panel }));
  const found = await demand.estimateImpact({ panel, weather, options: { scale, trends, seasons, anticipation } });
  const report = await store.read(found.report);
  const { figures } = report;
  return {
    figures,
    headline: {
      'effect.estimate': figures.effect.estimate,
      'effect.stdError': figures.effect.stdError,
      'observations.opened': figures.observations.opened,
    },
    report,
    files: await csvFiles(context, {
      'events.csv': found.events,
      'cohorts.csv': found.cohorts,
      'units.csv': found.units,
    }),
  };
}
