import type { BootstrapFigures, CoefficientFigures, TestFigures, WildBootstrapFigures } from '@modeshare/contracts';
import { element, withAttributes } from './element.js';
import { exact, fixed } from './numbers.js';
import { table } from './table.js';

/** Estimates with their standard errors, tests and intervals, for the report of any study that estimates. */
export function coefficientTable(
  coefficients: Record<string, CoefficientFigures>,
  statisticName: 't' | 'z',
  label = 'Coefficients',
): HTMLElement {
  return scrolling(
    label,
    table(Object.entries(coefficients), [
      { heading: 'Term', cell: ([name]) => name },
      { heading: 'Estimate', numeric: true, cell: ([, { estimate }]) => element('strong', rounded(estimate)) },
      { heading: 'Standard error', numeric: true, cell: ([, { stdError }]) => rounded(stdError) },
      { heading: statisticName, numeric: true, cell: ([, { statistic }]) => rounded(statistic, 3) },
      { heading: 'p', numeric: true, cell: ([, { pValue }]) => probability(pValue) },
      { heading: '95% interval', numeric: true, cell: ([, figures]) => interval(figures) },
    ]),
  );
}

export function bootstrapTable(
  analytic: Record<string, CoefficientFigures>,
  { coefficients }: BootstrapFigures,
): HTMLElement {
  return scrolling(
    'Bootstrap',
    table(Object.entries(coefficients), [
      { heading: 'Term', cell: ([name]) => name },
      { heading: 'Estimate', numeric: true, cell: ([name]) => element('strong', rounded(analytic[name].estimate)) },
      { heading: 'Analytic error', numeric: true, cell: ([name]) => rounded(analytic[name].stdError) },
      { heading: 'Bootstrap error', numeric: true, cell: ([, { stdError }]) => rounded(stdError) },
      { heading: '95% of the draws', numeric: true, cell: ([, figures]) => interval(figures) },
    ]),
  );
}

export function wildTable({ coefficients, combinations }: WildBootstrapFigures): HTMLElement {
  return scrolling(
    'Wild cluster bootstrap',
    table(Object.entries({ ...coefficients, ...combinations }), [
      { heading: 'Term', cell: ([name]) => name },
      { heading: 'p', numeric: true, cell: ([, { pValue }]) => probability(pValue) },
      { heading: '95% interval', numeric: true, cell: ([, figures]) => interval(figures) },
    ]),
  );
}

export function testTable(tests: TestFigures[]): HTMLElement {
  return scrolling(
    'Tests',
    table(tests, [
      {
        heading: 'Test',
        cell: ({ label, hypothesis }) => element('span', label, element('span.aside', `Null: ${hypothesis}`)),
      },
      { heading: 'Statistic', numeric: true, cell: ({ statistic }) => rounded(statistic) },
      { heading: 'df', numeric: true, cell: ({ df1, df2 }) => [df1, df2].filter(Boolean).join(', ') },
      { heading: 'p', numeric: true, cell: ({ pValue }) => pValue !== undefined && probability(pValue) },
    ]),
  );
}

/** To so many figures, but with every digit before the point. */
export function rounded(value: number, figures = 4): string {
  if (!Number.isFinite(value)) return '–';
  const decimals = figures - 1 - Math.floor(Math.log10(Math.abs(value)));
  return Math.abs(value) < 1e-4 ? exact(Number(value.toPrecision(figures))) : fixed(value, Math.max(0, decimals));
}

function interval({ lower, upper }: Pick<CoefficientFigures, 'lower' | 'upper'>): string {
  return Number.isFinite(lower) ? `${rounded(lower)} to ${rounded(upper)}` : '–';
}

export function probability(p: number): string {
  if (!Number.isFinite(p)) return '–';
  return p < 0.001 ? '<\u00a00.001' : fixed(p, 3);
}

/** These tables are wider than a phone, and a keyboard must be able to scroll them too. */
export function scrolling(label: string, content: HTMLElement): HTMLElement {
  return withAttributes(element('div.estimates', content), { tabindex: 0, role: 'group', 'aria-label': label });
}
