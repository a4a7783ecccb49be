import type { Appraisal, AppraisalMethod, PresentValues, Range, SwitchingValue } from '@modeshare/figures';
import { bisect, clamp, normal, quantile, seededRandom, sum } from '@modeshare/numerics';
import type { Impacts } from '../impacts/quantities.js';
import { namesIn, workOut, type Scope } from './formula.js';
import { amountOf, CALCULATIONS } from './methods.js';
import type { Stream } from './stream.js';
import { isWhole, rowsUsedBy, scopeOf, type Values } from './values.js';
import { withWeights, YEAR_LINES, yearsOf } from './years.js';

/** The draws are the same in every run. */
const DRAWS = { count: 1000, seed: 1 };
const [LEVEL, DEVIATIONS] = [0.95, 1.96];

type MainValue = Values['rows'][number] & { low: number; high: number };

/** The business case of a scheme, and the present values of some `parts` of it. */
export function appraise(
  values: Values,
  method: AppraisalMethod,
  whole: Impacts,
  parts: Impacts[] = [],
): { appraisal: Appraisal; parts: PresentValues[] } {
  const { lines, benefits, costs } = CALCULATIONS[method];
  const used = rowsUsedBy(values, method);
  const main = used.filter((row): row is MainValue => row.low !== undefined && row.high !== undefined);
  const given = scopeOf(values);
  const central = withWeights(given);
  const ofYears = namesIn(YEAR_LINES);
  const movesYears = main.some(({ name }) => ofYears.has(name));
  const changed = (some: Scope): Scope => (movesYears ? withWeights({ ...given, ...some }) : { ...central, ...some });
  const drawn = drawsOf(main).map(changed);
  const byName = <T>(streams: Stream[], valueOf: (stream: Stream) => T): Record<string, T> =>
    Object.fromEntries(streams.map((stream) => [stream.name, valueOf(stream)]));

  const [own, ...ofParts] = [whole, ...parts].map((impacts) => {
    const [found, ...others] = [central, ...drawn].map((scope) => workOut(lines, impacts, scope));
    const rangeOf = (name: string): Range => {
      const own = others.map((other) => other[name]);
      return { lower: quantile(own, (1 - LEVEL) / 2), upper: quantile(own, (1 + LEVEL) / 2) };
    };
    const { capitalCost, presentBenefits, presentCosts, netPresentValue, bcr } = found;
    const figures: PresentValues = {
      ...{ capitalCost, presentBenefits, presentCosts, netPresentValue },
      ...(presentCosts > 0 && { bcr, bcrRange: rangeOf('bcr') }),
      benefits: byName(benefits, ({ name }) => found[name] || 0),
      costs: byName(costs, ({ name }) => found[name] || 0),
    };
    return { found, figures, rangeOf };
  });

  const bcrWith = (name: string, value: number): number => workOut(lines, whole, changed({ [name]: value }))['bcr'];
  const inYear = (streams: Stream[], year: Scope): number =>
    sum(streams.map((stream) => own.found[amountOf(stream)] * year[stream.weight]));
  return {
    appraisal: {
      ...own.figures,
      ...{ method, currency: values.currency, priceYear: given['priceYear'], openingYear: given['openingYear'] },
      ...{ periodYears: given['periodYears'], level: LEVEL, hasPublishedCosts: whole.publishedCost > 0 },
      benefitRanges: byName(benefits, ({ name }) => own.rangeOf(name)),
      meanings: byName([...benefits, ...costs], ({ meaning }) => meaning),
      switchingValues: own.figures.bcr === undefined ? [] : switchingValues(main, bcrWith),
      years: yearsOf(given)
        .slice(0, given['buildYears'] + given['periodYears'])
        .map((year) => ({ year: year['year'], benefits: inYear(benefits, year), costs: inYear(costs, year) })),
      values: used.map(({ range, low, high, ...row }) => row),
    },
    parts: ofParts.map(({ figures }) => figures),
  };
}

/** Each main assumption is drawn by itself, from a normal curve on either side of its value. */
function drawsOf(main: MainValue[]): Scope[] {
  const random = seededRandom(DRAWS.seed);
  return Array.from({ length: DRAWS.count }, () => {
    const drawn = main.map(({ name, value, unit, low, high, range: [lower, upper] }) => {
      const z = normal(random) / DEVIATIONS;
      const own = clamp(value + z * (z < 0 ? value - low : high - value), { lower, upper });
      return [name, isWhole(unit) ? Math.round(own) : own];
    });
    return Object.fromEntries(drawn);
  });
}

/** The one that moves the ratio most comes first. */
function switchingValues(main: MainValue[], bcrWith: (name: string, value: number) => number): SwitchingValue[] {
  const rows = main.map(({ range: [least, most], ...row }): SwitchingValue => {
    const isWorthIt = (value: number): boolean => bcrWith(row.name, isWhole(row.unit) ? Math.floor(value) : value) >= 1;
    const atMost = isWorthIt(most);
    return {
      ...row,
      bcrAtLow: bcrWith(row.name, row.low),
      bcrAtHigh: bcrWith(row.name, row.high),
      switchingValue:
        isWorthIt(least) === atMost ? undefined : bisect((value) => isWorthIt(value) === atMost, least, most),
    };
  });
  const swing = ({ bcrAtLow, bcrAtHigh }: SwitchingValue): number => Math.abs(bcrAtHigh - bcrAtLow);
  return rows.sort((a, b) => swing(b) - swing(a));
}
