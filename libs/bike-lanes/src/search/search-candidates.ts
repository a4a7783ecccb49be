import { mergeSchemes, type Scheme } from '@modeshare/city';
import { membersOf, streetOf } from '@modeshare/network';
import { minutesOn, Sensitivity } from '@modeshare/traffic';
import { drivingCostsWith, type Model } from '../model/model.js';
import type { Outcome } from '../model/simulator.js';
import type { Candidate } from '../problem/candidates.js';

/** Derivatives only guide the search, so two digits are plenty. */
const ADJOINT_TOLERANCE = 0.03;
/** Before a street's time has grown by more than itself and this many minutes, its drivers find another way. */
const MOST_ADDED_MINUTES = 0.5;

/** A unit that the search may choose, with what it does to drivers. */
export interface SearchCandidate extends Candidate {
  /** Each link that it slows: the minutes that it adds at no modelled flow, and for each vehicle an hour. Today's flow gives the right sum. */
  narrowing: { link: number; minutes: number; slope: number }[];
}

/** 1 for each unit that is built. */
export type Selection = Uint8Array;

/** A selection at its equilibrium. */
export interface SolvedSelection {
  selection: Selection;
  outcome: Outcome;
  /** Of the search's constraints. */
  values: Float64Array;
}

export function searchCandidates(model: Model, units: Candidate[]): SearchCandidate[] {
  const { driving, today, costs } = model;
  const options = units.map((unit): SearchCandidate => ({ ...unit, narrowing: [] }));
  // A street that one unit gives a track, another may put a crossing over.
  for (const ofCrossings of [false, true]) {
    const edits = options.flatMap((option) =>
      option.scheme
        .filter(({ treatment }) => (treatment === 'crossing') === ofCrossings && treatment !== 'contraflow')
        .map((edit) => ({ edit, option })),
    );
    const optionOf = new Map(edits.map(({ edit, option }) => [edit.street, option]));
    const filtered = new Set(edits.filter(({ edit }) => edit.treatment === 'filter').map(({ edit }) => edit.street));
    const [before, after] = [
      costs.driving,
      drivingCostsWith(
        model,
        edits.map(({ edit }) => edit),
      ),
    ];
    today.linkFlow.forEach((flow, link) => {
      for (const arc of membersOf(driving.arcsOfLink, link)) {
        const option = optionOf.get(streetOf(arc));
        if (!option) continue;
        const [was, is] = [minutesOn(before, arc, flow), minutesOn(after, arc, flow)];
        const added = model.preset === 'paper' ? is - was : Math.min(is - was, was + MOST_ADDED_MINUTES);
        const slope = after.slope[arc] - before.slope[arc];
        option.narrowing.push({
          link,
          minutes: (filtered.has(streetOf(arc)) ? (option.detourMinutes ?? 0) : added) - slope * flow,
          slope,
        });
      }
    });
  }
  return options;
}

export function schemeOf(units: Candidate[], selection: Selection, required: Candidate): Scheme {
  return mergeSchemes([required, ...units.filter((_, c) => selection[c])].map(({ scheme }) => scheme));
}

/** What the road space that each option takes does to a weighted sum of the journeys' driving times, by one adjoint solve. */
export function effectsOnTimes(options: SearchCandidate[], at: Outcome, weights: Float64Array): Float64Array {
  const { linkCost } = new Sensitivity(at.costs, at.demand, at.traffic, ADJOINT_TOLERANCE).adjoint({
    pairCost: weights,
  });
  return Float64Array.from(options, ({ narrowing }) =>
    narrowing.reduce(
      (effect, { link, minutes, slope }) => effect + linkCost[link] * (minutes + slope * at.traffic.linkFlow[link]),
      0,
    ),
  );
}

/** The cyclists that building each option would bring by what it does to driving times. */
export function cyclistsThroughTimes(model: Model, options: SearchCandidate[], outcome: Outcome): Float64Array {
  const perMinute = -model.assumed['choice.drivingTime'];
  const weights = model.journeys.trips.map(
    (trips, j) => (perMinute * outcome.cyclists[j] * outcome.drivers[j]) / trips || 0,
  );
  return effectsOnTimes(options, outcome, weights);
}
