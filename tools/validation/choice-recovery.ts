import { tCritical } from '@modeshare/econometrics';
import { estimateChoice, type ByCoefficient, type ChoiceOptions, type ModeChoiceFigures } from '@modeshare/mode-choice';
import { sum } from '@modeshare/numerics';
import { drawCity, TRUTH, type CityShape } from './choice-city.js';

export interface Recovery {
  /** Of the mean estimate, as a share of the truth. */
  bias: number;
  /** The share of 95% intervals that hold the truth. */
  covered: number;
}

export const CHOICE_OPTIONS: ChoiceOptions = { borrowed: TRUTH, otherTimeRatio: 1.6 };

export const meanOf = (values: (number | boolean)[]): number => sum(values.map(Number)) / values.length;

export function estimateOnDraws(
  shape: CityShape,
  draws: number,
  options: Partial<ChoiceOptions> = {},
): ModeChoiceFigures[] {
  return Array.from(
    { length: draws },
    (_, draw) => estimateChoice(drawCity(shape, draw + 1), { ...CHOICE_OPTIONS, ...options }).figures,
  );
}

/** Over every draw, whatever its verdict. */
export function recoveryOf(
  draws: ModeChoiceFigures[],
  instruments: string,
  name: keyof ByCoefficient<number>,
): Recovery {
  const fits = draws.flatMap(({ specifications, zones }) =>
    specifications
      .filter((specification) => specification.instruments === instruments)
      .map(({ coefficients }) => ({ ...coefficients[name], reach: tCritical(0.025, zones - 1) })),
  );
  return {
    bias: meanOf(fits.map(({ estimate }) => estimate)) / TRUTH[name] - 1,
    covered: meanOf(fits.map(({ estimate, stdError, reach }) => Math.abs(estimate - TRUTH[name]) <= reach * stdError)),
  };
}
