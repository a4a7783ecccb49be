import type { AssignReport, AssignResponse, AssignStudy } from '@modeshare/contracts';
import { csvOf, type StudyContext, type StudyResult } from '../study.js';
import { modelCity } from './city.js';

export async function assign(context: StudyContext, options: AssignStudy): Promise<StudyResult> {
  const solve = context.study.inputs['zones'] ? assignToStreets : assignToLinks;
  const solved = await solve(context, options);
  const report = await context.read<AssignReport>(solved.report);
  return { figures: report.figures, report, files: { 'links.csv': await csvOf(context, solved.flows) } };
}

async function assignToLinks(context: StudyContext, { settings }: AssignStudy): Promise<AssignResponse> {
  const { source, step, ingestion, equilibrium } = context;
  const [{ links }, { trips }] = await Promise.all([
    step(ingestion.readLinks, { source: source('network') }),
    step(ingestion.readTrips, { source: source('od') }),
  ]);
  return step(equilibrium.assign, { links, trips, settings });
}

async function assignToStreets(context: StudyContext, { settings }: AssignStudy): Promise<AssignResponse> {
  const { model } = await modelCity(context);
  return context.step(context.equilibrium.assignStreets, { model, settings });
}
