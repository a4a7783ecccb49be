import type { PlanCase, PlanLimits } from '@modeshare/contracts';
import { calibrationFigures } from '../calibration.js';
import type { ModelledCity, Validated } from '../city.js';
import { flagOfMostUseful } from '../most-useful-file.js';
import { csvFiles, type StudyResult } from '../study.js';
import { withCollisions, type Appraisals, type Valuation } from './business-case.js';
import type { Described, LanesContext } from './effects.js';
import { corridorTable, frontierTable } from './tables.js';

export async function resultOf(
  context: LanesContext,
  { validation, files, ...city }: ModelledCity & Validated,
  { report: described, lines: features, files: ofEffects }: Described,
  { collisions, ...appraised }: Pick<Valuation, 'collisions'> & Appraisals,
  made: PlanCase,
  limits?: PlanLimits,
): Promise<StudyResult> {
  const { store, ingestion } = context;
  const calibration = city.estimated?.calibration;
  const report = withCollisions(context, described, collisions);
  const { comparison } = report;
  const planCase: PlanCase = { ...appraised.figures, collisions: report.collisions, ...made, comparison };
  const [geojson, gpkg, csv] = await Promise.all([
    ingestion.writeGeojson({ features }),
    ingestion.writeGeoPackage({ features }),
    csvFiles(context, {
      'corridors.csv': await store.writeTable(corridorTable(report.corridors, made)),
      ...(made.frontier && made.frontier.length > 1 && { 'frontier.csv': await store.writeTable(frontierTable(made)) }),
    }),
  ]);
  const { figures, corridors, routes, whoGains, diversion, buses, assumptions } = report;
  const { before, after, lengthKm, worstDelay } = figures;
  const bcr = planCase.appraisal?.bcr;
  // Lines and positions of streets mean nothing outside the report, and an outline's cost in metres is no money.
  const without = <T>(value: T, keys: string[]): T =>
    JSON.parse(JSON.stringify(value, (key, own) => (keys.includes(key) ? undefined : own)));
  return {
    headline: {
      'before.cyclists': before.cyclists,
      'after.cyclists': after.cyclists,
      'after.drivers': after.drivers,
      lengthKm,
      worstDelay,
      ...(bcr !== undefined && { 'appraisal.bcr': bcr }),
    },
    figures: {
      ...limits,
      ...figures,
      corridors,
      whoGains,
      diversion,
      buses,
      validation: validation.figures,
      routes: routes && without(routes, ['line', 'streets']),
      ...without(planCase, limits?.budgetMoney === undefined ? ['lanes', 'cost'] : ['lanes']),
      ...(calibration && calibrationFigures(calibration, assumptions)),
      assumptions,
    },
    report: {
      ...report,
      ...planCase,
      title: context.settings.title,
      nextFile: flagOfMostUseful(context.given),
      hasCommittedBase: city.model !== city.observed || undefined,
      limits,
      attribution: city.attribution,
      calibration,
      validation,
    },
    files: { ...files, 'plan.geojson': geojson, 'plan.gpkg': gpkg, ...ofEffects, ...appraised.files, ...csv },
  };
}
