import {
  CollisionMap,
  isSameCurrency,
  purposesOf,
  UK_VALUES,
  valuesTable,
  type Appraised,
  type Collision,
  type Values,
} from '@modeshare/appraisal';
import type { AppraisalMethod, BusinessCase, PresentValues } from '@modeshare/contracts';
import { assertInput, count, warning, type Notice } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import type { Artifact } from '@modeshare/service';
import type { Budgets } from '@modeshare/studies';
import { csvFiles, type StudyResult } from '../study.js';
import type { Effects, LanesContext, SchemeRequest } from './effects.js';
import type { WeighedProgramme } from './routes.js';

/** What a scheme is valued by, and the collisions to count along it. */
export interface Valuation {
  method: AppraisalMethod;
  values: Values;
  stored: Artifact<Values>;
  /** The scheme's costs are in the values' currency, or are published ones. */
  fitsCosts: boolean;
  collisions?: Collision[];
}

/** It is read first, so that a slip is reported before any search. `currency` is that of any costs that the user gave. */
export async function readValuation(context: LanesContext, currency?: string): Promise<Valuation> {
  const { inputs, settings, ingestion, store } = context;
  const method = settings.appraisal;
  const [stored, collisions] = await Promise.all([
    inputs.values ? ingestion.readValues({ source: inputs.values, method }) : store.write(UK_VALUES),
    inputs.collisions && ingestion.readCollisions({ source: inputs.collisions }),
  ]);
  const values = await store.read(stored);
  const fitsCosts = !currency || isSameCurrency(currency, values.currency);
  const mismatch = `The costs are in ${currency}, and the values for the appraisal in ${values.currency}.`;
  assertInput(fitsCosts || !inputs.values, `${mismatch} Give both in one currency.`);
  if (!fitsCosts) {
    const remedy = `So there is no benefit-cost ratio. Put this run's values.csv into ${currency}, and give it as --values.`;
    context.notify([warning('values-currency', `${mismatch} ${remedy}`)]);
  }
  return { method, values, stored, fitsCosts, collisions: await store.read(collisions) };
}

export interface Appraisals {
  figures: BusinessCase;
  files: StudyResult['files'];
  routes: PresentValues[];
  /** Of all that is built by the end of each. */
  phases: PresentValues[];
}

export async function businessCase(
  context: LanesContext,
  { method, values, stored, fitsCosts }: Valuation,
  { model, scheme, dispersion }: SchemeRequest,
  { impacts, potential, pupils, report }: Effects,
  programme?: WeighedProgramme,
): Promise<Appraisals> {
  const { settings, store, equilibrium, ingestion } = context;
  const { growth = 0, ebikes: ebikeShare = 0 } = settings;
  const { routes = [], phases = [], weighed = { routes: [], phases: [] } } = programme ?? {};
  const columns: Appraised[] = [
    { heading: programme ? 'The plan' : 'The scheme', impacts },
    ...routes.map(({ number, name }, r) => ({
      heading: `Route ${number}: ${name}`,
      impacts: weighed.routes[r].impacts,
    })),
    ...weighed.phases.map((own, k) => ({ heading: `Up to phase ${k + 1}`, impacts: own })),
  ];
  const [appraised, future, files] = await Promise.all([
    fitsCosts ? equilibrium.appraise({ values: stored, method, columns: await store.write(columns) }) : undefined,
    (settings.growth ?? settings.ebikes) === undefined
      ? undefined
      : equilibrium.forecastYear({ model, scheme, dispersion, growth, ebikeShare }),
    csvFiles(context, { 'values.csv': await store.writeTable(valuesTable(values)) }),
  ]);
  const { appraisal, parts = [] } = (await store.read(appraised?.figures)) ?? {};
  const whole = appraisal && presentValuesOf(appraisal);
  return {
    figures: { appraisal, purposes: purposesOf(report.figures, pupils, values), potential, future },
    files: { ...files, ...(appraised && { 'appraisal.xlsx': await ingestion.writeWorkbook(appraised) }) },
    routes: parts.slice(0, routes.length),
    phases: whole && phases.length > 0 ? [...parts.slice(routes.length), whole] : [],
  };
}

/** A budget in money is spent at the published costs, which are older than the appraisal's prices. */
export function overBudgetToday({ appraisal }: BusinessCase, { budgets: [budget], currency }: Budgets): Notice[] {
  if (!appraisal?.hasPublishedCosts || !isSameCurrency(currency, appraisal.currency) || appraisal.capitalCost <= budget)
    return [];
  const message =
    `The budget is spent at published costs of 2018. In the prices of ${appraisal.priceYear} these works cost ${currency}${count(appraisal.capitalCost)}, ` +
    'which is more, and that is before optimism bias. Allow for it in the budget, or give your own rates with --cost.';
  return [warning('budget-prices', message)];
}

function presentValuesOf(all: PresentValues): PresentValues {
  const { capitalCost, presentBenefits, presentCosts, netPresentValue, bcr, bcrRange, benefits, costs } = all;
  return { capitalCost, presentBenefits, presentCosts, netPresentValue, bcr, bcrRange, benefits, costs };
}

/** The same report, with the collisions along the whole scheme, and along each of its routes and corridors. */
export function withCollisions(context: LanesContext, report: Effects['report'], all?: Collision[]): Effects['report'] {
  if (!all) return report;
  const { streets, routes, works = [], corridors } = report;
  const [lon, lat] = streets.line[0];
  const map = new CollisionMap(all, [lon, lat]);
  const laned = (isWanted: (corridor: number) => boolean): number[][] =>
    streets.line.filter((_, s) => isWanted(streets.corridor[s]));
  const lines = [...laned((corridor) => corridor > 0), ...[...works, ...(routes ?? [])].map(({ line }) => line)];
  const collisions = map.figures(lines);
  if (lines.length > 0 && sum(Object.values(collisions.along.collisions)) === 0) {
    const message =
      'None of the collisions lies along the scheme. Check that the file is of this place, and its coordinates.';
    context.notify([warning('no-collisions', message)]);
  }
  return {
    ...report,
    collisions,
    routes: routes?.map((route) => ({ ...route, collisions: map.along([route.line]) })),
    corridors: corridors.map((row) => ({
      ...row,
      collisions: map.along(laned((corridor) => corridor === row.number)),
    })),
  };
}
