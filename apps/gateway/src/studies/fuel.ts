import type { FuelFigures, IntervalFigures } from '@modeshare/contracts';
import { assumptionRows, noEffect, someOf, type Notice } from '@modeshare/diagnostics';
import {
  ASSUMPTIONS,
  headlineElasticities,
  LAG_ASSUMPTIONS,
  MODEL_NAMES,
  rangeModels,
  settingsOf,
  type ChosenSeries,
  type Scenario,
} from '@modeshare/fuel-price';
import type { Artifact } from '@modeshare/service';
import { hasScenario, type Source } from '@modeshare/studies';
import type { RequestOf, Steps } from '../services.js';
import { csvFiles, eachFileOf, headlineEstimates, type Context, type StudyResult } from './study.js';

type MarketsRequest = RequestOf<Steps['demand']['buildFuelMarkets']>;

export async function fuel(context: Context<'fuel'>): Promise<StudyResult> {
  const { inputs, settings, given, store, ingestion, demand } = context;
  const { from, to, method, assume, series: names } = settings;
  // A slip in a setting should not wait for the counts to be read.
  settingsOf({ from, to }, assume);
  const seriesOf = (source: Source): Promise<Artifact<ChosenSeries>> => ingestion.readSeries({ source, names });
  const [ridership, traffic, prices, cpi, fares, instruments] = await Promise.all([
    inputs.ridership && ingestion.readUse({ source: inputs.ridership }),
    inputs.traffic && ingestion.readUse({ source: inputs.traffic }),
    seriesOf(inputs.prices),
    inputs.cpi && seriesOf(inputs.cpi),
    inputs.fares && seriesOf(inputs.fares),
    Promise.all(eachFileOf(inputs.priceInstruments).map(seriesOf)),
  ]);
  if (names.length > 0) {
    const read = [prices, cpi, fares, ...instruments].filter((series) => series !== undefined);
    context.notify(unknownSeries(names, await store.readAll(read)));
  }
  const data = { ridership, traffic, prices, cpi, instruments };
  const isOfLags = (name: string): boolean => name in LAG_ASSUMPTIONS;
  const unused = inputs.routes ? [] : Object.keys(assume).filter((name) => !isOfLags(name));
  context.notify(unused.map((name) => noEffect(`assume.${name}`, 'it needs the dynamic model, and so --routes')));
  const [regressed, dynamic] = await Promise.all([
    demand.regressFuel({
      ...{ data, choices: { from, to, method } },
      assume: Object.fromEntries(Object.entries(assume).filter(([name]) => isOfLags(name))),
      scenario: !inputs.routes && hasScenario(given) ? scenarioIn(context) : undefined,
      isForComparison: Boolean(inputs.routes),
    }),
    inputs.routes && estimateModels(context, inputs.routes, { data, fares }),
  ]);

  const reduced = await store.read(regressed.report);
  const fits = reduced.series.flatMap(({ regressions }) =>
    regressions.flatMap(({ name, fit, specification }) => (fit ? [{ name, fit, specification }] : [])),
  );
  const [chosen] = dynamic?.figures.models ?? [];
  const structural = chosen && 'coefficients' in chosen ? chosen : undefined;
  const figures: FuelFigures = {
    method,
    elasticity: headlineElasticities(reduced, dynamic?.figures.models),
    ...reduced,
    coefficients: {
      ...Object.fromEntries(
        fits.map(({ name, fit: { n, r2, firstStageF, clusteredError, persistence, ...coefficient } }) => [
          name,
          coefficient,
        ]),
      ),
      ...structural?.coefficients,
    },
    dynamic: dynamic?.figures,
    assumptions: assumptionRows(dynamic ? ASSUMPTIONS : LAG_ASSUMPTIONS, assume),
  };
  return {
    figures,
    headline: {
      ...headlineEstimates({
        ...Object.fromEntries(
          fits.filter(({ specification }) => specification === 1).map(({ name, fit }) => [name, fit]),
        ),
        ...structural?.coefficients,
      }),
      ...estimatesUnder('elasticity.transit', figures.elasticity?.transit),
      ...estimatesUnder('elasticity.car', figures.elasticity?.car),
      ...estimatesUnder('scenario.path.last', reduced.scenario?.path.at(-1)),
      ...estimatesUnder('dynamic.scenario.path.last', dynamic?.figures.scenario?.path.at(-1)),
    },
    report: { kind: 'fuel', figures },
    files: {
      ...(await csvFiles(context, { 'elasticities.csv': regressed.table, 'scenario.csv': regressed.scenario })),
      ...dynamic?.files,
    },
  };
}

function estimatesUnder<Name extends string>(
  path: string,
  figures?: Partial<Record<Name, IntervalFigures>>,
): StudyResult['headline'] {
  return Object.fromEntries(
    Object.entries<IntervalFigures | undefined>(figures ?? {}).flatMap(([name, own]) =>
      own ? [[`${path}.${name}.estimate`, own.estimate]] : [],
    ),
  );
}

/** One list of names serves all the files, so no one reader can tell that a name is mistyped. */
function unknownSeries(names: string[], files: ChosenSeries[]): Notice[] {
  const offers = files.map(({ name, offered }) => `${name} has ${someOf(offered, 12) || 'one, with no name'}`);
  return names
    .filter((name) => !files.some(({ found }) => found.includes(name)))
    .map((name) => noEffect(`series.${name}`, `no file has a series of that name: ${offers.join('; ')}`));
}

/** The chosen model and its restrictions, each as a job of its own. */
async function estimateModels(
  context: Context<'fuel'>,
  routesFile: Source,
  read: Pick<MarketsRequest, 'data' | 'fares'>,
): Promise<{ figures: NonNullable<FuelFigures['dynamic']>; files: StudyResult['files'] }> {
  const { inputs, settings, given, store, ingestion, demand } = context;
  const { from, to, method, model, expectations, assume } = settings;
  const [routes, routeUnits, stayers] = await Promise.all([
    ingestion.readFuelRoutes({ source: routesFile }),
    inputs.routeUnits && ingestion.readRouteUnits({ source: inputs.routeUnits }),
    inputs.stayers && ingestion.readStayers({ source: inputs.stayers }),
  ]);
  const choices = { from, to, expectations, stayMonths: stayers && settings.stayMonths };
  const { markets, figures } = await demand.buildFuelMarkets({ ...read, routes, routeUnits, stayers, choices, assume });
  const estimates = await context.fanOut([model, ...MODEL_NAMES.filter((other) => other !== model)], (name, branch) =>
    branch.demand.estimateFuel({ markets, choices: { method, model: name }, assume, isForComparison: name !== model }),
  );
  const [{ fit }] = estimates;
  const models = await store.readAll(estimates.map(({ row }) => row));
  const others = rangeModels(models).flatMap((other) => {
    const own = estimates[models.findIndex((row) => row.model === other.model)].fit;
    return own ? { model: other.model, fit: own } : [];
  });
  const scenario = fit && hasScenario(given) ? scenarioIn(context) : undefined;
  const simulated =
    fit && scenario && (await demand.simulateFuel({ markets, choices: { model }, assume, fit, scenario, others }));
  return {
    figures: {
      ...(await store.read(figures)),
      models,
      scenario: await store.read(simulated?.effects),
    },
    files: await csvFiles(context, { 'scenario.csv': simulated?.table }),
  };
}

function scenarioIn({ settings }: Context<'fuel'>): Scenario {
  const { fuelTax, fuelChange, fareChange, spike, months } = settings;
  return { fuelTax, fuelChange, fareChange, spike, spikeMonths: spike && settings.spikeMonths, months };
}
