import type { DesireLine, ZoneTraits } from '@modeshare/city';
import { routeGradients } from '@modeshare/cycling';
import { count, noEffect, note, type Notice } from '@modeshare/diagnostics';
import {
  describeZones,
  estimateChoice,
  familyName,
  forEachCoefficient,
  keepBorrowed,
  someOfPairs,
  type ChoicePairs,
  type ChoiceResult,
  type InstrumentFamily,
  type ModeChoiceFigures,
} from '@modeshare/mode-choice';
import { assuming } from '../model/assumptions.js';
import type { Estimate, Estimates } from '../model/estimates.js';
import { coverageOf, type Model } from '../model/model.js';

/** The borrowed values' own errors, widened for the difference between cities to about two thirds of their size. */
const BETWEEN_CITIES = { coverage: 1.2, drivingTime: 0.04 };

export interface ModeChoiceExtras {
  traits?: ZoneTraits;
  /** Without it, every family that the data allow is tried. */
  instruments?: InstrumentFamily;
}

/** The mode choice coefficients that a city's own trips support, and for the rest, why they stay borrowed. */
export function estimateModeChoice(
  model: Model,
  extras: ModeChoiceExtras,
): { estimates: Estimates; figures: ModeChoiceFigures; notices: Notice[] } {
  const { decisions, figures, notices } = estimateOn(model, extras);
  const from = `trips between ${count(figures.n)} pairs of zones, with the ${familyName(figures.instruments)} instruments`;
  const assumptions = Object.entries(decisions).map(([name, decision]): [string, Estimate] => [
    `choice.${name}`,
    'why' in decision
      ? decision
      : {
          value: decision.estimate,
          stdError: decision.stdError,
          from: decision.isPooled ? `${from}, and pooled with the borrowed value` : from,
        },
  ]);
  const estimates = { assumptions: Object.fromEntries(assumptions) };
  const isPaper = model.preset === 'paper';
  const given = { ...extras, elevations: isPaper && hasGradients(model) };
  const said = [...(isPaper ? notices : withoutNoEffectOfHeights(notices)), ...unusedExtras(given, decisions, notices)];
  return { estimates, figures, notices: said };
}

const hasGradients = ({ streets }: Model): boolean => streets.some(({ gradients }) => gradients);

/** In the full model, heights sway the routes even where mode choice has no use for them. */
function withoutNoEffectOfHeights(notices: Notice[]): Notice[] {
  return notices.map((notice) =>
    notice.option === 'elevations'
      ? note('choice-column-unused', `Mode choice was estimated without gradients, since ${notice.message}.`)
      : notice,
  );
}

/** They serve only the estimates, so they change nothing where none is used. A more particular reason comes first. */
function unusedExtras(
  extras: ModeChoiceExtras & { elevations: boolean },
  decisions: ChoiceResult['decisions'],
  said: Notice[],
): Notice[] {
  if (!('why' in decisions.coverage) || Object.values(decisions).some((one) => 'estimate' in one)) return [];
  const reason = `it serves only to estimate mode choice, and the borrowed coefficients were kept. ${decisions.coverage.why}`;
  return (['elevations', 'traits', 'instruments'] as const)
    .filter((option) => extras[option] && !said.some((notice) => notice.option === option))
    .map((option) => noEffect(option, reason.replace(/\.$/, '')));
}

function estimateOn(model: Model, { traits, instruments }: ModeChoiceExtras): ChoiceResult {
  if (model.destinationsUnknown)
    return keepBorrowed('Only origins are known, so the trips by mode between zones were not observed.');
  const unsaid = [
    ...(model.pairs.some(({ cyclists }) => cyclists === undefined) ? ['cycle'] : []),
    ...(model.pairs.some(({ drivers }) => drivers === undefined) ? ['drive'] : []),
  ];
  if (unsaid.length > 0) return keepBorrowed(`The OD file does not say how many ${unsaid.join(' or ')} between zones.`);

  const { zones, notices } = describeZones(model.zones, traits);
  const defaults = assuming({}, model.preset);
  const borrowed = forEachCoefficient((name) => defaults[`choice.${name}`]);
  const options = {
    instruments,
    borrowed,
    borrowedErrors: model.preset === 'full' ? BETWEEN_CITIES : undefined,
    otherTimeRatio: model.assumed.otherTimeRatio,
  };
  const result = estimateChoice({ pairs: observedPairs(model), zones }, options);
  return { ...result, notices: [...notices, ...result.notices] };
}

/** The file's own counts between different zones of the network, with what each pair's journeys are like on average. */
export function observedPairs(model: Model): ChoicePairs {
  const { pairs, journeys, cycling, streets, today } = model;
  const byPair = (values: Float64Array): Float64Array =>
    Float64Array.from(pairs, (_, p) => {
      let [total, trips] = [0, 0];
      for (let j = journeys.firstOfPair[p]; j < journeys.firstOfPair[p + 1]; j++) {
        if (Number.isNaN(values[j])) continue;
        total += journeys.trips[j] * values[j];
        trips += journeys.trips[j];
      }
      return total / trips;
    });
  const metresAMinute = (model.assumed.cyclingSpeedKph * 1000) / 60;
  const hasTransit = pairs.some(({ transitMinutes }) => transitMinutes !== undefined);
  const all = {
    origin: Int32Array.from(pairs, ({ from }) => from),
    destination: Int32Array.from(pairs, ({ to }) => to),
    trips: Float64Array.from(pairs, ({ trips }) => trips),
    cyclists: Float64Array.from(pairs, ({ cyclists = NaN }) => cyclists),
    drivers: Float64Array.from(pairs, ({ drivers = NaN }) => drivers),
    cyclingMinutes: byPair(cycling.lengthM).map((metres) => metres / metresAMinute),
    drivingMinutes: byPair(today.pairCost),
    coverage: byPair(coverageOf(model)),
    gradient: hasGradients(model) ? byPair(routeGradients(streets, cycling)) : undefined,
    transitMinutes: hasTransit ? Float64Array.from(pairs, ({ transitMinutes = NaN }) => transitMinutes) : undefined,
  };
  // The routes of the rest are too little known.
  const isKnown = ({ from, to }: DesireLine): boolean =>
    from !== to && !model.zones[from].entry && !model.zones[to].entry;
  return someOfPairs(
    all,
    [...pairs.keys()].filter((p) => isKnown(pairs[p])),
  );
}
