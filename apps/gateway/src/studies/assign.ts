import type { AssignReport, AssignStudy } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { modelCity } from './city.js';
import { csvOf, type StudyContext, type StudyResult } from './study.js';

/** Artifacts. */
interface TrafficModel {
  links: string;
  trips: string;
  zoneNodes?: string;
}

export async function assign(context: StudyContext, { settings }: AssignStudy): Promise<StudyResult> {
  const { study, step, read, equilibrium } = context;
  const { links, trips, zoneNodes }: TrafficModel = study.inputs['zones']
    ? await step(equilibrium.deriveLinks, { model: (await modelCity(context)).model })
    : await readTrafficModel(context);
  const solved = await step(equilibrium.assign, { links, trips, zoneNodes, settings });
  const report = await read<AssignReport>(solved.report);
  const {
    objective,
    totalCost,
    trips: { assigned },
  } = report.figures;
  const headline = { objective, totalCost, 'trips.assigned': assigned };
  return { figures: report.figures, headline, report, files: { 'links.csv': await csvOf(context, solved.flows) } };
}

async function readTrafficModel({ study, source, step, ingestion }: StudyContext): Promise<TrafficModel> {
  assertInput(
    Object.keys(study.assumptions).length === 0,
    'Assumptions apply to a street map, given with --zones, not to links.',
  );
  const [{ links, zoneNodes }, { trips }] = await Promise.all([
    step(ingestion.readLinks, { source: source('network') }),
    step(ingestion.readTrips, { source: source('od') }),
  ]);
  return { links, trips, zoneNodes };
}
