import { attributeIn, shareIn, type Stretch } from '@modeshare/bike-lanes';
import {
  TestLanesRequest,
  type CorridorRow,
  type LaneReview,
  type PlanCase,
  type PlanLimits,
  type PlanOutline,
  type PlanReport,
  type PlanSetting,
} from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { tableOf } from '@modeshare/service';
import { calibrationFigures } from '../calibration.js';
import type { City } from '../city.js';
import { csvOf, type StudyContext, type StudyResult } from '../study.js';

export interface Effects {
  report: Omit<PlanReport, 'attribution'>;
  stretches: Stretch[];
  /** The new lanes, in order of their streets. */
  lines: { properties: object }[];
  tables: Record<string, string>;
}

export async function lanesIn(
  { source, step, ingestion, equilibrium }: StudyContext,
  model: string,
  role: string,
): Promise<string> {
  const { lines } = await step(ingestion.readLines, { source: source(role), areProjects: false });
  return (await step(equilibrium.matchLanes, { model, lines })).lanes;
}

/** Attributes come from a file of their own, or else the traits, or else the zones. Gives '' where there are none. */
export async function groupZones(
  { study, source, step, ingestion, equilibrium }: StudyContext,
  { model, trips }: City,
  { by, group }: LaneReview,
): Promise<string> {
  const names = by.length > 0 || group ? [...by, ...(group ? [attributeIn(group)] : [])] : [];
  const role = (names.length > 0 ? ['attributes', 'traits', 'zones'] : ['attributes']).find((one) => study.inputs[one]);
  assertInput(role || names.length === 0, "--by and --group need the zones' attributes: give them with --attributes.");
  if (!role) return '';
  const { attributes } = await step(ingestion.readAttributes, { source: source(role), trips, names });
  return (await step(equilibrium.groupZones, { model, attributes, rule: group })).grouping;
}

export async function outlineOf(
  { step, read, equilibrium }: StudyContext,
  request: Partial<TestLanesRequest>,
): Promise<PlanOutline> {
  return read<PlanOutline>((await step(equilibrium.testLanes, TestLanesRequest.create(request))).outline);
}

export async function effectsOf(
  context: StudyContext,
  setting: PlanSetting,
  lanes: string,
  review: LaneReview,
  dispersion = 0,
): Promise<Effects> {
  const { study, step, read, equilibrium } = context;
  const { model, grouping } = setting;
  const effects = await step(equilibrium.evaluate, { model, lanes, grouping, streetNames: review.streets, dispersion });
  const [report, stretches, lines] = await Promise.all([
    read<Effects['report']>(effects.report),
    read<Stretch[]>(effects.stretches),
    read<Effects['lines']>(effects.lines),
  ]);
  if (!dispersion) {
    const losses = await read<CorridorRow['without'][]>(
      (await step(equilibrium.weighCorridors, { model, stretches: effects.stretches })).losses,
    );
    report.corridors.forEach((corridor, c) => (corridor.without = losses[c]));
  }
  if (study.inputs['compare']) {
    const both = [lanes, await lanesIn(context, model, 'compare')];
    const [own, other] = await Promise.all(
      both.map((some) => outlineOf(context, { ...setting, lanes: some, dispersion })),
    );
    report.comparison = { own, other, sharedKm: own.lengthKm * shareIn(stretches, other.lanes) };
  }
  const { streets, pairs, zones, users } = effects;
  return {
    report,
    stretches,
    lines,
    tables: {
      'streets.csv': streets,
      'od.csv': pairs,
      'zones.csv': zones,
      ...(users && { 'street-users.csv': users }),
    },
  };
}

export async function resultOf(
  context: StudyContext,
  city: City,
  { report, stretches, lines, tables }: Effects,
  made: PlanCase,
  limits?: PlanLimits,
): Promise<StudyResult> {
  const { step, write, writeTable, ingestion } = context;
  const { attribution, calibration } = city;
  const planCase: PlanCase = { ...made, comparison: report.comparison };
  const phaseOf = new Map(
    made.phases?.flatMap(({ lanes }, k) => lanes.map((s): [number, number] => [s, k + 1])).reverse(),
  );
  const lanes = stretches.flatMap((stretch) => stretch.lanes).sort((a, b) => a - b);
  const features = await write(
    lines.map((line, k) => ({ ...line, properties: { ...line.properties, phase: phaseOf.get(lanes[k]) } })),
  );
  const all = {
    ...tables,
    'corridors.csv': await writeTable(corridorTable(report.corridors, made)),
    ...(made.frontier && made.frontier.length > 1 && { 'frontier.csv': await writeTable(frontierTable(made)) }),
  };
  const files = await Promise.all([
    step(ingestion.writeGeojson, { features }).then(({ file }) => ['plan.geojson', file]),
    step(ingestion.writeGeoPackage, { features }).then(({ file }) => ['plan.gpkg', file]),
    ...Object.entries(all).map(async ([name, table]) => [name, await csvOf(context, table)]),
  ]);

  const { figures, corridors, whoGains, assumptions } = report;
  const { before, after, lengthKm, worstDelay } = figures;
  // Positions of streets mean nothing outside the report, and a cost with no currency only repeats the length.
  const reportOnly = limits?.currency ? ['lanes'] : ['lanes', 'cost'];
  return {
    headline: {
      'before.cyclists': before.cyclists,
      'after.cyclists': after.cyclists,
      'after.drivers': after.drivers,
      lengthKm,
      worstDelay,
    },
    figures: {
      ...limits,
      ...figures,
      corridors,
      whoGains,
      ...JSON.parse(JSON.stringify(planCase, (key, value) => (reportOnly.includes(key) ? undefined : value))),
      ...(calibration && calibrationFigures(calibration, assumptions)),
      assumptions,
    },
    report: { ...report, ...planCase, limits, attribution, calibration },
    files: { ...city.files, ...Object.fromEntries(files) },
  };
}

function corridorTable(corridors: CorridorRow[], { uncertainty }: PlanCase): ReturnType<typeof tableOf> {
  const column = (valueOf: (corridor: CorridorRow, c: number) => number | undefined): Float64Array =>
    Float64Array.from(corridors, (row, c) => valueOf(row, c) ?? NaN);
  return {
    corridor: column(({ number }) => number),
    name: corridors.map(({ name }) => name),
    length_km: column(({ lengthKm }) => lengthKm),
    narrow_km: column(({ narrowKm }) => narrowKm),
    cyclists_before: column(({ cyclistsBefore }) => cyclistsBefore),
    cyclists_after: column(({ cyclistsAfter }) => cyclistsAfter),
    delay: column(({ delay }) => delay),
    cyclists_lost_without: column(({ without }) => without?.cyclistsLost),
    worst_delay_without: column(({ without }) => without?.worstDelay),
    chosen_in_draws: column((_, c) => uncertainty?.chosen?.[c]),
  };
}

function frontierTable({ frontier = [] }: PlanCase): ReturnType<typeof tableOf> {
  return tableOf(
    frontier.map(({ budgetKm, budgetMoney = NaN, maxDelay = NaN, plan, upperBound }) => ({
      ...(budgetKm === undefined ? { budget_money: budgetMoney, cost: plan?.cost ?? NaN } : { budget_km: budgetKm }),
      max_delay: maxDelay,
      length_km: plan?.lengthKm ?? NaN,
      cyclists: plan?.cyclists ?? NaN,
      new_cyclists: plan?.newCyclists ?? NaN,
      worst_delay: plan?.worstDelay ?? NaN,
      total_delay: plan?.totalDelay ?? NaN,
      upper_bound: upperBound,
    })),
  );
}
