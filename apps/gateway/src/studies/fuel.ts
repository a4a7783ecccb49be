import {
  FuelData,
  FuelSettings,
  type FuelFigures,
  type FuelMarkets,
  type FuelModelRow,
  type FuelScenarioEffects,
  type FuelStudy,
  type ReducedForm,
  type Source,
} from '@modeshare/contracts';
import { assertInput, assumptionRows, someOf } from '@modeshare/diagnostics';
import { ASSUMPTIONS, MODEL_NAMES, scenarioOf, settingsOf, type ChosenSeries } from '@modeshare/fuel-price';
import { csvOf, headlineEstimates, type StudyContext, type StudyResult } from './study.js';

export async function fuel(context: StudyContext, given: FuelStudy): Promise<StudyResult> {
  const { study, step, source, sources, ingestion } = context;
  const { inputs, assumptions } = study;
  const { settings, scenario, series: names } = given;
  settingsOf(settings ?? {}, assumptions);
  assertInput(
    inputs['ridership'] || inputs['traffic'],
    'A study of fuel prices needs "ridership", "traffic", or both.',
  );
  const wantsDynamic =
    scenarioOf(scenario) ||
    settings?.model ||
    settings?.expectations ||
    ['routes', 'routeUnits', 'fares', 'stayers'].some((role) => inputs[role]);
  assertInput(
    !wantsDynamic || ['ridership', 'traffic', 'routes'].every((role) => inputs[role]),
    'The dynamic model, and a scenario, need --ridership, --traffic and --routes.',
  );

  const panelsOf = async (role: string): Promise<string> =>
    inputs[role] ? (await step(ingestion.readUse, { source: source(role) })).panels : '';
  const seriesOf = async (own: Source): Promise<string> =>
    (await step(ingestion.readSeries, { source: own, names })).series;
  const [ridership, traffic, prices, cpi, fares, ...instruments] = await Promise.all([
    ...['ridership', 'traffic'].map(panelsOf),
    seriesOf(source('prices')),
    ...['cpi', 'fares'].map((role) => (inputs[role] ? seriesOf(source(role)) : '')),
    ...sources('priceInstruments').map(seriesOf),
  ]);
  if (names.length > 0) await checkNames(context, names, [prices, cpi, fares, ...instruments].filter(Boolean));
  const data = FuelData.create({ ridership, traffic, prices, cpi, instruments });
  const [regressed, dynamic] = await Promise.all([
    step(context.demand.regressFuel, {
      data,
      settings: FuelSettings.create({ from: settings?.from, to: settings?.to }),
    }),
    wantsDynamic ? estimateModels(context, given, data, fares) : undefined,
  ]);

  const reduced = await context.read<ReducedForm>(regressed.report);
  const fits = reduced.series.flatMap(({ regressions }) =>
    regressions.flatMap(({ name, fit, specification }) => (fit ? [{ name, fit, specification }] : [])),
  );
  const [chosen] = dynamic?.figures.models ?? [];
  const structural = chosen && 'coefficients' in chosen ? chosen : undefined;
  const figures: FuelFigures = {
    ...reduced,
    coefficients: {
      ...Object.fromEntries(fits.map(({ name, fit: { n, r2, firstStageF, ...coefficient } }) => [name, coefficient])),
      ...structural?.coefficients,
    },
    dynamic: dynamic?.figures,
    assumptions: dynamic ? assumptionRows(ASSUMPTIONS, assumptions) : [],
  };
  const last = dynamic?.figures.scenario?.path.at(-1);
  return {
    figures,
    headline: {
      ...headlineEstimates({
        ...Object.fromEntries(
          fits.filter(({ specification }) => specification === 1).map(({ name, fit }) => [name, fit]),
        ),
        ...structural?.coefficients,
      }),
      ...Object.fromEntries(
        Object.entries(last ?? {}).map(([name, { estimate }]) => [
          `dynamic.scenario.path.last.${name}.estimate`,
          estimate,
        ]),
      ),
    },
    report: { kind: 'fuel', figures },
    files: { 'elasticities.csv': await csvOf(context, regressed.table), ...dynamic?.files },
  };
}

/** One list of names serves all the files, so no one reader can tell that a name is mistyped. */
async function checkNames({ read }: StudyContext, names: string[], artifacts: string[]): Promise<void> {
  const files = await Promise.all(artifacts.map((artifact) => read<ChosenSeries>(artifact)));
  const unknown = names.filter((name) => !files.some(({ found }) => found.includes(name)));
  const offers = files.map(({ name, offered }) => `${name} has ${someOf(offered, 12) || 'one, with no name'}`);
  assertInput(
    unknown.length === 0,
    `No file has a series called ${someOf(unknown)}: ${offers.join('; ')}.\nCorrect --series, or leave it out.`,
  );
}

/** The chosen model and its restrictions, each as a job of its own. */
async function estimateModels(
  context: StudyContext,
  { settings, scenario }: FuelStudy,
  data: FuelData,
  fares: string,
): Promise<{ figures: NonNullable<FuelFigures['dynamic']>; files: StudyResult['files'] }> {
  const { study, step, source, read, ingestion } = context;
  const { inputs, assumptions } = study;
  const [{ routes }, members, survey] = await Promise.all([
    step(ingestion.readFuelRoutes, { source: source('routes') }),
    inputs['routeUnits'] && step(ingestion.readRouteUnits, { source: source('routeUnits') }),
    inputs['stayers'] && step(ingestion.readStayers, { source: source('stayers') }),
  ]);
  const request = {
    data,
    assumptions,
    routes,
    fares,
    routeUnits: members?.units ?? '',
    stayers: survey?.stayers ?? '',
  };
  const { markets, report } = await step(context.demand.buildFuelMarkets, {
    ...request,
    settings: FuelSettings.create({ ...settings, model: '' }),
  });
  const { model } = settingsOf(settings ?? {}, assumptions);
  const estimates = await context.fanOut([model, ...MODEL_NAMES.filter((other) => other !== model)], (name, branch) =>
    branch.step(branch.demand.estimateFuel, { markets, model: name, assumptions, quiet: name !== model }),
  );
  const [{ fit }] = estimates;
  const simulated =
    fit && scenarioOf(scenario)
      ? await step(context.demand.simulateFuel, { markets, model, assumptions, fit, scenario })
      : undefined;
  return {
    figures: {
      ...(await read<FuelMarkets>(report)),
      models: await Promise.all(estimates.map((one) => read<FuelModelRow>(one.report))),
      scenario: simulated && (await read<FuelScenarioEffects>(simulated.report)),
    },
    files: simulated ? { 'scenario.csv': await csvOf(context, simulated.table) } : {},
  };
}
