import {
  applyScheme,
  builtEdits,
  editedStreets,
  editsOf,
  hasCycleFacility,
  isLeftNarrow,
  lengthOf,
  schemeLengthM,
  totalsByReason,
  TREATMENTS,
  type Scheme,
} from '@modeshare/city';
import type { ModeTotals, PlanFigures, StressFigures, TreatmentRow } from '@modeshare/figures';
import { dot, sum } from '@modeshare/numerics';
import { linkLengthsM } from '@modeshare/traffic';
import type { Model } from '../model/model.js';
import { meanSpeedKph } from '../model/plausibility.js';
import type { Outcome } from '../model/simulator.js';
import type { Comparison } from './comparison.js';
import { modeShiftOf } from './mode-shift.js';

/** A street whose time moves by less than this is unchanged. */
const LEAST_CHANGE = 0.001;

export function figuresOf(comparison: Comparison): PlanFigures {
  const { model, scheme, before, after } = comparison;
  const { pairs, journeys } = model;
  const streets = model.streets.filter(
    ({ partOf, cycling, driving }) => partOf === undefined && (cycling !== 'none' || driving !== 'none'),
  );
  const trips = sum(pairs.map((pair) => pair.trips));
  const totals = ({ totalCyclists, drivers }: Outcome): ModeTotals => ({
    trips,
    cyclists: totalCyclists,
    drivers: sum(drivers),
  });

  const weights = sum(before.drivers) > 0 ? before.drivers : journeys.trips;
  const meanMinutes = ({ traffic }: Outcome): number =>
    sum(weights.map((weight, j) => weight * traffic.pairCost[j])) / sum(weights);

  return {
    before: totals(before),
    after: totals(after),
    lengthKm: schemeLengthM(model.streets, scheme) / 1000,
    narrowKm: lengthOf(model.streets, narrowStreets(model, scheme)) / 1000,
    filters: editsOf(scheme, 'filter').length || undefined,
    treatments: treatmentRows(comparison),
    ...modeShiftOf(comparison),
    stress: stressFigures(comparison),
    worstDelay: after.worstDelay,
    worstDelayMinutes: after.worstDelayMinutes,
    totalDelay: after.totalDelay,
    worstJourney: worstJourney(comparison),
    worstStreet: worstStreet(comparison),
    meanDrive: { minutesBefore: meanMinutes(before), minutesAfter: meanMinutes(after), speedKph: meanSpeedKph(model) },
    streetChanges: streetChanges(comparison),
    saved: saved(comparison),
    tripsInFile: trips + sum(model.leftOut.map((row) => row.trips)),
    leftOut: totalsByReason(model.leftOut),
    network: {
      streets: streets.length,
      lengthKm: lengthOf(streets, streets.keys()) / 1000,
      existingLaneKm: sum(streets.filter(hasCycleFacility).map(({ lengthM }) => lengthM)) / 1000,
      zones: new Set(pairs.flatMap(({ from, to }) => [from, to])).size,
      pairs: pairs.length,
    },
    relativeGap: after.traffic.relativeGap,
  };
}

function treatmentRows({ model, scheme }: Comparison): TreatmentRow[] {
  return TREATMENTS.flatMap((treatment): TreatmentRow[] => {
    const edits = editsOf(scheme, treatment);
    if (edits.length === 0) return [];
    if (treatment === 'filter') return [{ treatment, places: edits.length }];
    if (treatment !== 'crossing')
      return [{ treatment, lengthKm: lengthOf(model.streets, editedStreets(edits)) / 1000 }];
    // A crossing of two carriageways has an edit for each.
    return [{ treatment, places: new Set(editsOf(scheme, treatment).map(({ junctions }) => String(junctions))).size }];
  });
}

/** The streets on which a scheme's new lanes leave too little room for cars to pass, once any one-way working is in place. */
export function narrowStreets(model: Model, scheme: Scheme): number[] {
  const { streets } = applyScheme(model, scheme);
  return editedStreets(builtEdits(scheme)).filter(
    (s) => streets[s].hasNewLane && !model.streets[s].hasNewLane && isLeftNarrow(streets[s], model.assumed),
  );
}

function worstJourney({ model, before, after }: Comparison): PlanFigures['worstJourney'] {
  if (after.worstDelay === 0) return undefined;
  const journey = after.delay.indexOf(after.worstDelay);
  const { from, to } = model.pairs[model.journeys.firstOfPair.findLastIndex((first) => first <= journey)];
  return {
    origin: model.zones[from].name,
    destination: model.zones[to].name,
    minutesBefore: before.traffic.pairCost[journey],
    minutesAfter: after.traffic.pairCost[journey],
  };
}

function worstStreet({ model, delay: delays }: Comparison): PlanFigures['worstStreet'] {
  const delay = delays.reduce((worst, one) => Math.max(worst, one), 0);
  return delay > 0 ? { name: model.streets[delays.indexOf(delay)].name || 'An unnamed street', delay } : undefined;
}

/** Liu, Siddiq and Zhang 2024, §5.4. */
function streetChanges({ model: { streets }, scheme, before, delay }: Comparison): PlanFigures['streetChanges'] {
  const isNew = new Set(editedStreets(builtEdits(scheme)).filter((s) => streets[s].driving !== 'none'));
  const sharesOf = (some: number[]): PlanFigures['streetChanges']['others'] => {
    const where = (holds: (change: number) => boolean): number => {
      const found = some.filter((s) => holds(delay[s]));
      return lengthOf(streets, found) / lengthOf(streets, some) || 0;
    };
    return {
      slower: where((change) => change > LEAST_CHANGE),
      same: where((change) => Math.abs(change) <= LEAST_CHANGE),
      faster: where((change) => change < -LEAST_CHANGE),
    };
  };
  return {
    withNewLanes: sharesOf([...isNew]),
    others: sharesOf([...streets.keys()].filter((s) => before.flows.minutes[s] > 0 && !isNew.has(s))),
  };
}

/** For each trip of the OD file, net of the detours of all who still drive. */
export function carKmSaved(model: Model, before: Outcome, after: Outcome): number {
  const linkM = linkLengthsM(model.driving, model.streets);
  const inPeak = (dot(linkM, before.traffic.linkFlow) - dot(linkM, after.traffic.linkFlow)) / 1000;
  return inPeak / (dot(model.peakShare, before.drivers) / sum(before.drivers) || model.assumed.peakHourShare);
}

function saved({ model, before, after }: Comparison): PlanFigures['saved'] {
  const { assumed } = model;
  const carKm = carKmSaved(model, before, after);
  const carKmAYear = carKm * assumed.tripsAYear;
  return { carKm, carKmAYear, co2TonnesAYear: (carKmAYear * assumed.co2PerKm) / 1e6 };
}

function stressFigures({ model: { streets, journeys }, before, after }: Comparison): StressFigures {
  const [kmBefore, kmAfter] = [before, after].map(({ stress }) =>
    [1, 2, 3, 4].map((level) =>
      sum(
        streets.map(({ lengthM, partOf, ferry }, s) =>
          stress.level[s] === level && partOf === undefined && !ferry ? lengthM / 1000 : 0,
        ),
      ),
    ),
  );
  const [was, is] = [before, after].map(({ stress }) => dot(stress.isLow, journeys.trips) / sum(journeys.trips));
  return { kmByLevel: { before: kmBefore, after: kmAfter }, lowStressTrips: { before: was, after: is } };
}
