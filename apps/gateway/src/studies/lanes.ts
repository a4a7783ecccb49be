import type { Limits, PlanFigures, PlanLimits, PlanReport, PlanStudy } from '@modeshare/contracts';
import { demand } from '@modeshare/service';
import { csvOf, type StudyContext, type StudyResult } from './study.js';
import { calibrationFigures } from './calibration.js';
import { modelCity, type City } from './city.js';

export async function plan(context: StudyContext, { limits, effort }: PlanStudy): Promise<StudyResult> {
  const { study, step, optimiser } = context;
  demand(limits, 'A plan needs limits: a budget and a cap on delay.');
  const city = await modelCity(context);
  const { lanes, upperBound } = await step(optimiser.chooseLanes, {
    model: city.model,
    limits,
    effort,
    seed: study.seed,
  });

  const { figures, headline, report, files } = await effectsOf(context, city, lanes);
  const certificate = certify(report.figures, limits, upperBound);
  return { figures: { ...certificate, ...figures }, headline, report: { ...report, limits: certificate }, files };
}

export async function evaluate(context: StudyContext): Promise<StudyResult> {
  const { source, step, ingestion, equilibrium } = context;
  const [{ lines }, city] = await Promise.all([
    step(ingestion.readLines, { source: source('lanes') }),
    modelCity(context),
  ]);
  const { lanes } = await step(equilibrium.matchLanes, { model: city.model, lines });
  return effectsOf(context, city, lanes);
}

async function effectsOf(
  context: StudyContext,
  { model, attribution, calibration, files }: City,
  lanes: string,
): Promise<StudyResult & { report: PlanReport }> {
  const { step, read, ingestion, equilibrium } = context;
  const effects = await step(equilibrium.evaluate, { model, lanes });
  const [report, geojson, streets, pairs, corridors] = await Promise.all([
    read<Omit<PlanReport, 'attribution'>>(effects.report),
    step(ingestion.writeGeojson, { features: effects.lines }),
    csvOf(context, effects.streets),
    csvOf(context, effects.pairs),
    csvOf(context, effects.corridors),
  ]);
  const { before, after, lengthKm, worstDelay } = report.figures;
  return {
    headline: {
      'before.cyclists': before.cyclists,
      'after.cyclists': after.cyclists,
      'after.drivers': after.drivers,
      lengthKm,
      worstDelay,
    },
    figures: {
      ...report.figures,
      corridors: report.corridors,
      ...(calibration && calibrationFigures(calibration, report.assumptions)),
      assumptions: report.assumptions,
    },
    report: { ...report, attribution, calibration },
    files: {
      ...files,
      'plan.geojson': geojson.file,
      'streets.csv': streets,
      'od.csv': pairs,
      'corridors.csv': corridors,
    },
  };
}

function certify({ before, after }: PlanFigures, { budgetM, maxDelay }: Limits, upperBound: number): PlanLimits {
  const gain = after.cyclists - before.cyclists;
  return {
    budgetKm: budgetM / 1000,
    maxDelay,
    upperBound,
    certifiedGap: after.cyclists > 0 ? upperBound / after.cyclists - 1 : 0,
    certifiedGapOnGain: gain > 0 ? (upperBound - before.cyclists) / gain - 1 : undefined,
  };
}
