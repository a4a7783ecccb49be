import * as bikeLanes from '@modeshare/bike-lanes';
import type { EvaluateRequest, EvaluateResponse, PlanReport } from '@modeshare/contracts';
import type { LonLat } from '@modeshare/network';
import type { Step } from '@modeshare/service';

export const evaluate: Step<EvaluateRequest, EvaluateResponse> = {
  async run(request, { store, notify }) {
    const model = await store.read<bikeLanes.Model>(request.model);
    const evaluation = bikeLanes.evaluate(model, await store.read(request.lanes));
    notify(evaluation.notices);
    return {
      streets: await store.writeTable(evaluation.tables.streets),
      pairs: await store.writeTable(evaluation.tables.pairs),
      corridors: await store.writeTable(evaluation.tables.corridors),
      lines: await store.write(evaluation.newLanes),
      report: await store.write(reportOf(model, evaluation)),
    };
  },
};

/** The map's values are rounded to what it can show, which more than halves the page. */
function reportOf(model: bikeLanes.Model, evaluation: bikeLanes.Evaluation): Omit<PlanReport, 'attribution'> {
  const { figures, corridors, assumptions, streets } = evaluation;
  return {
    kind: 'plan',
    figures,
    corridors,
    assumptions,
    streets: {
      line: model.streets.map(({ line }) => toTheMetre(line)),
      name: model.streets.map(({ name }) => name),
      roadClass: model.streets.map(({ roadClass }) => roadClass),
      lane: streets.lane,
      corridor: [...streets.corridor],
      cyclistsBefore: rounded(streets.cyclistsBefore, 1),
      cyclistsAfter: rounded(streets.cyclistsAfter, 1),
      delay: rounded(streets.delay, 3),
    },
    zones: model.zones.map(({ name, rings }) => ({ name, rings: rings.map(toTheMetre) })),
  };
}

function toTheMetre(line: LonLat[]): number[] {
  return rounded(line.flat(), 5);
}

function rounded(values: Iterable<number>, decimals: number): number[] {
  return Array.from(values, (value) => Math.round(value * 10 ** decimals) / 10 ** decimals);
}
