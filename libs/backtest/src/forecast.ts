import { evaluate, withRoomFor, type Evaluation, type Model } from '@modeshare/bike-lanes';
import { builtEdits, keyOfEdit, originZones, type LaterLane } from '@modeshare/city';
import { assertInput, type Notice } from '@modeshare/diagnostics';
import { isForecast, isPlacebo, type Years } from './history.js';
import { schemeOf } from './scheme.js';

/** Of an evaluation's warnings, those that bear on a forecast of what has been built. */
const OF_FORECAST = ['not-converged'];

/** The model's cyclists in the earlier year, and their change with some lanes. */
export interface Modelled {
  before: Float64Array;
  change: Float64Array;
}

export interface Forecast {
  /** By the model's zones, where trips start. */
  zones: Modelled;
  /** By the model's streets, both ways. */
  streets: Modelled;
  /** What is built, each with a key that is the same in any forecast. */
  built: { key: string; street: number }[];
}

/**
 * What the lanes that opened between the years would do, as `evaluate` says. The placebo's lanes are built as well as
 * those, so that the difference holds nothing of a real lane that was later upgraded or extended.
 */
export function forecastLanes(
  model: Model,
  later: LaterLane[],
  years: Years,
  withPlacebo: boolean,
): { forecast: Forecast; notices: Notice[] } {
  const isBuilt = (year: number): boolean => isForecast(years, year) || (withPlacebo && isPlacebo(years, year));
  const { scheme, notices } = schemeOf(model, later, isBuilt);
  assertInput(
    withPlacebo || scheme.length > 0,
    `None of the lanes that opened from ${years.from} to ${years.to - 1} changes a street of the network. ` +
      'Are they of the same place, and in the projection that the file declares?',
  );
  const evaluation = evaluate(withRoomFor(model, scheme), scheme);
  const { cyclistsBefore: before, cyclistsAfter: after } = evaluation.streets;
  return {
    forecast: {
      zones: byZone(model, evaluation),
      streets: { before, change: after.map((cyclists, s) => cyclists - before[s]) },
      built: builtEdits(scheme).map((edit) => ({ key: keyOfEdit(edit), street: edit.street })),
    },
    notices: [...(withPlacebo ? [] : notices), ...evaluation.notices.filter(({ kind }) => OF_FORECAST.includes(kind))],
  };
}

/** Cyclists whose trips the model leaves out count among those before, and do not change. */
function byZone(model: Model, { whoGains }: Evaluation): Modelled {
  const [before, change] = [new Float64Array(model.zones.length), new Float64Array(model.zones.length)];
  originZones(model).forEach((zone, k) => {
    before[zone] = whoGains.zones[k].cyclistsBefore;
    change[zone] = whoGains.zones[k].newCyclists;
  });
  const positions = new Map(model.zones.map(({ id }, zone) => [id, zone]));
  for (const { origin, cyclists = 0 } of model.leftOut) {
    const zone = positions.get(origin);
    if (zone !== undefined) before[zone] += cyclists;
  }
  return { before, change };
}
