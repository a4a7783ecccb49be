import { impactsOf, potentialByPair, pupilsOf } from '@modeshare/appraisal';
import * as bikeLanes from '@modeshare/bike-lanes';
import { builtEdits, type Grouping, type Scheme } from '@modeshare/city';
import type { PlanReport } from '@modeshare/contracts';
import { joined, sum } from '@modeshare/numerics';
import { step, type Artifact } from '@modeshare/service';
import { rounded, toTheMetre } from './rounding.js';

interface Request {
  model: Artifact<bikeLanes.Model>;
  scheme: Artifact<Scheme>;
  grouping?: Artifact<Grouping>;
  /** Those whose users are to be listed. */
  streetNames?: string[];
  dispersion?: number;
  /** Without them, works have their published costs. */
  prices?: Artifact<bikeLanes.Prices>;
}

export const evaluate = step(async ({ dispersion, streetNames, ...request }: Request, { store, notify }) => {
  const scheme = await store.read(request.scheme);
  const model = bikeLanes.withRoomFor((await store.readAndKeep(request.model, bikeLanes.simulatorOf)).model, scheme);
  const solvedOn = dispersion ? bikeLanes.withStochasticAssignment(model, scheme, dispersion) : model;
  const evaluation = bikeLanes.evaluate(solvedOn, scheme, await store.read(request.grouping), streetNames);
  const simulator = bikeLanes.simulatorOf(solvedOn);
  const prices = (await store.read(request.prices)) ?? bikeLanes.IN_METRES;
  const { governmentTarget, goDutch, ebike } = potentialByPair(simulator);
  const ofRows = (ofPairs: Float64Array): Float64Array =>
    joined([ofPairs, Float64Array.from(model.leftOut, () => NaN)]);
  const { streets, pairs, zones, selectLink: users } = evaluation.tables;
  notify(evaluation.notices);
  return {
    tables: {
      'streets.csv': await store.writeTable(streets),
      'od.csv': await store.writeTable({
        ...pairs,
        potential_government_target: ofRows(governmentTarget),
        potential_go_dutch: ofRows(goDutch),
        potential_ebike: ofRows(ebike),
      }),
      'zones.csv': await store.writeTable(zones),
      ...(users && { 'street-users.csv': await store.writeTable(users) }),
    },
    impacts: impactsOf(simulator, prices, scheme, evaluation.outcome),
    pupils: pupilsOf(simulator, evaluation.outcome),
    potential: { governmentTarget: sum(governmentTarget), goDutch: sum(goDutch), ebike: sum(ebike) },
    parts: await store.write(evaluation.parts),
    solved: await store.write(evaluation.solved),
    lines: await store.write([...evaluation.newLanes, ...evaluation.works]),
    editsOfLines: await store.write(evaluation.editsOfLines),
    onStreets: await store.write(evaluation.effects),
    streetLines: await store.write(bikeLanes.wholeStreets(model).map((s) => model.streets[s].line)),
    report: await store.write(reportOf(model, scheme, evaluation)),
  };
});

/** The map's values are rounded to what it can show, which more than halves the page. */
function reportOf(
  model: bikeLanes.Model,
  scheme: Scheme,
  evaluation: bikeLanes.Evaluation,
): Omit<PlanReport, 'attribution'> {
  const { figures, corridors, whoGains, diversion, buses, desireLines, assumptions, streets, tables } = evaluation;
  const lowStress = (column: string): number[] =>
    rounded(
      Float64Array.from(model.pairs, (_, p) => Number(tables.pairs[column][p])),
      2,
    );
  const built = new Map(builtEdits(scheme).map(({ street, treatment }) => [street, treatment]));
  const streetsWith = (treatment: string): number[] =>
    model.streets.flatMap(({ partOf }, s) => (built.get(partOf ?? s) === treatment ? s : []));
  return {
    kind: 'plan',
    assumedTrips: bikeLanes.assumedOfTrips(model),
    figures,
    corridors,
    whoGains,
    diversion,
    buses,
    works: evaluation.works.map(({ properties: { treatment, name, speedKph }, ...drawn }) => ({
      ...{ treatment, name, speedKph },
      line: toTheMetre('line' in drawn ? drawn.line : [drawn.point]),
    })),
    paintedLanes: streetsWith('lane'),
    busLanes: streetsWith('bus-lane'),
    desireLines,
    lowStressPairs: { before: lowStress('low_stress_before'), after: lowStress('low_stress_after') },
    assumptions,
    streets: {
      line: model.streets.map(({ line }) => toTheMetre(line)),
      name: model.streets.map(({ name }) => name),
      roadClass: model.streets.map(({ roadClass }) => roadClass),
      lane: streets.lane,
      corridor: [...streets.corridor],
      cyclistsBefore: rounded(streets.cyclistsBefore, 1),
      cyclistsAfter: rounded(streets.cyclistsAfter, 1),
      vehiclesBefore: rounded(streets.vehiclesBefore, 0),
      vehiclesAfter: rounded(streets.vehiclesAfter, 0),
      delay: rounded(streets.delay, 3),
      stress: { before: [...streets.stress.before], after: [...streets.stress.after] },
      cyclingPairs: streets.cyclingPairs,
      drivingPairs: streets.drivingPairs,
      pairs: model.pairs.map(({ from, to }) => [from, to]),
    },
    zones: model.zones.map(({ name, rings }) => ({ name, rings: rings.map(toTheMetre) })),
  };
}
