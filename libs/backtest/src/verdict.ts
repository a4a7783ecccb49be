import { percent } from '@modeshare/diagnostics';
import type { BacktestCoefficient, BacktestComparison } from '@modeshare/figures';

type Verdict = Pick<BacktestComparison, 'finding' | 'verdict'>;
type Evidence = Pick<BacktestComparison, 'coefficients' | 'errors'>;

const figure = (value: number): string =>
  value
    .toFixed(Math.abs(value) < 1 ? 2 : 1)
    .replace(/^-(?=0\.00)/, '')
    .replace('-', '−');

const times = ({ estimate, lower, upper }: BacktestCoefficient): string =>
  `${figure(estimate)} times their forecast (95% interval ${figure(lower)} to ${figure(upper)})`;

/** A placebo that also foretells growth spoils a forecast that does, and says nothing of one that does not. */
function findingOf({ forecast, placebo }: Evidence['coefficients']): Verdict['finding'] {
  if (forecast.upper < 0) return 'opposite-effect';
  if (!(forecast.lower > 0)) return 'no-effect-found';
  return placebo && placebo.lower > 0 ? 'placebo-effect' : 'effect';
}

function ofSize({ lower, upper }: BacktestCoefficient): string {
  if (lower > 1) return 'That is more than was forecast.';
  if (upper < 0) return 'They grew less where more was forecast.';
  if (lower > 0)
    return upper < 1 ? 'That is less than was forecast.' : 'That agrees with the forecast, and not with no effect.';
  return upper < 1
    ? 'That agrees with no effect, and rules out one as large as was forecast.'
    : 'The data cannot tell the forecast from no effect.';
}

function ofPlacebo({ forecast, placebo }: Evidence['coefficients']): string {
  if (!placebo)
    return 'There is no placebo, so nothing checks whether lanes were built where cycling was rising anyway.';
  const found = `For lanes that were not yet built, the figure is ${figure(placebo.estimate)} (${figure(placebo.lower)} to ${figure(placebo.upper)})`;
  if (placebo.lower > 0) return `${found}, so lanes seem to be built where cycling is rising anyway.`;
  if (placebo.upper < 0) return `${found}, so later lanes went where cycling had lagged.`;
  const isLoose = forecast.lower > 0 && placebo.upper >= forecast.estimate;
  return `${found}, which agrees with the 0 that it should be${isLoose ? ', but could be as large as that of the real lanes' : ''}.`;
}

function ofErrors({ proportional, forecast, pValue }: Evidence['errors']): string {
  const rise = forecast.rootMeanSquare / proportional.rootMeanSquare - 1;
  if (!Number.isFinite(rise)) return 'Proportional growth alone has no error.';
  const difference = `${percent(Math.abs(rise))} ${rise > 0 ? 'larger' : 'smaller'}`;
  return `The forecast's error is ${difference} than that of proportional growth alone${pValue < 0.05 ? '' : ', which could be chance'}.`;
}

/** What a comparison shows, in words. `noun` is "zone" or "counter". */
export function verdictOf({ coefficients, errors }: Evidence, noun: string): Verdict {
  const { forecast } = coefficients;
  const growth = `Beyond proportional growth, ${noun}s changed by ${times(forecast)}.`;
  return {
    finding: findingOf(coefficients),
    verdict: [growth, ofSize(forecast), ofPlacebo(coefficients), ofErrors(errors)].join(' '),
  };
}
