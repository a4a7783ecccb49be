import type { Appraisal, PlanReport, PresentValues, SwitchingValue } from '@modeshare/contracts';
import { element, type Child } from '../parts/element.js';
import { scrolling } from '../parts/estimates.js';
import { exact, fixed, percent, range, significant } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table, type Column } from '../parts/table.js';
import { inCurrency } from './limits.js';

/** The Department for Transport's words for a ratio that is at least so high. */
const CATEGORIES: [number, string][] = [
  [4, 'very high'],
  [2, 'high'],
  [1.5, 'medium'],
  [1, 'low'],
  [0, 'poor'],
];

export const ratio = (bcr = NaN): string => fixed(bcr, 1);

export const valueForMoney = (bcr: number): string =>
  `${CATEGORIES.find(([least]) => bcr >= least)?.[1] ?? 'very poor'} value`;

export function appraisalSections(plan: PlanReport): HTMLElement[] {
  const { appraisal } = plan;
  if (!appraisal) return [];
  const { bcr, currency, priceYear, openingYear, periodYears, method, netPresentValue, capitalCost } = appraisal;
  const money = (amount: number): string => inCurrency(amount, currency);
  return [
    section(
      'appraisal',
      'What it is worth',
      element(
        'p',
        `Over ${periodYears} years from ${openingYear}, it would bring ${money(appraisal.presentBenefits)} and cost ${money(appraisal.presentCosts)}. `,
        bcr !== undefined &&
          element('strong', `The benefit-cost ratio is ${ratio(bcr)}, which is ${valueForMoney(bcr)} for money. `),
        `The net present value is ${money(netPresentValue)}.`,
      ),
      streamsTable(appraisal, money),
      element(
        'p.aside',
        `These are present values, in the prices of ${priceYear}, in which the works cost ${money(capitalCost)}. `,
        method === 'toolkit'
          ? 'They follow the Active Mode Appraisal Toolkit, which values congestion by the kilometre and knows nothing of the delay that a scheme causes. '
          : 'A benefit below 0 is a harm. More cycling brings more injuries, though each kilometre is safer. No casualties are credited to a crossing, a filter or a speed limit. ',
        'appraisal.xlsx has every line as a formula, year by year.',
      ),
      ...partsTable(plan, money),
    ),
    ...(bcr === undefined ? [] : [switchingSection(appraisal)]),
  ];
}

type Money = (amount: number) => string;

function streamsTable(appraisal: Appraisal, money: Money): HTMLElement {
  const { benefits, costs, meanings, benefitRanges, level, presentBenefits, presentCosts } = appraisal;
  const rowsOf = (amounts: Record<string, number>): { label: Child; amount: number; spread: string }[] =>
    Object.entries(amounts).flatMap(([name, amount]) => {
      const spread = name in benefitRanges ? range(benefitRanges[name], money) : '';
      return amount === 0 ? [] : { label: meanings[name], amount, spread };
    });
  const rows = [
    ...rowsOf(benefits),
    { label: element('strong', 'Benefits'), amount: presentBenefits, spread: '' },
    ...rowsOf(costs),
    { label: element('strong', 'Costs'), amount: presentCosts, spread: '' },
  ];
  return table(rows, [
    { heading: 'Kind', cell: ({ label }) => label },
    {
      heading: 'Present value',
      numeric: true,
      cell: ({ label, amount }) => element(typeof label === 'string' ? 'span' : 'strong', money(amount)),
    },
    { heading: `${percent(level)} range`, numeric: true, cell: ({ spread }) => spread },
  ]);
}

function partsTable({ routes = [], phases = [] }: PlanReport, money: Money): Child[] {
  const rows = [
    ...routes.map(({ number, name, appraisal }) => ({ label: `${number}. ${name}`, appraisal })),
    ...phases.map(({ appraisal }, k) => ({ label: `Up to phase ${k + 1}`, appraisal })),
  ].flatMap(({ label, appraisal }) => (appraisal ? { label, ...appraisal } : []));
  const columns: Column<PresentValues & { label: string }>[] = [
    { heading: 'Part', cell: ({ label }) => label },
    { heading: 'Benefits', numeric: true, cell: ({ presentBenefits }) => money(presentBenefits) },
    { heading: 'Costs', numeric: true, cell: ({ presentCosts }) => money(presentCosts) },
    {
      heading: 'Ratio',
      numeric: true,
      cell: ({ bcr, bcrRange }) =>
        element('span', ratio(bcr), bcrRange && element('span.aside', range(bcrRange, ratio))),
    },
  ];
  if (routes.length <= 1 && phases.length <= 1) return [];
  return [
    element('h3', routes.length > 0 ? 'By route and phase' : 'By phase'),
    routes.length > 0 &&
      element(
        'p',
        'Each route is valued as the last to be built. Routes help each other, so their benefits do not add up to the plan’s.',
      ),
    scrolling('Appraisal by part', table(rows, columns)),
  ];
}

function switchingSection({ switchingValues, bcr = NaN }: Appraisal): HTMLElement {
  const written = (value: number): string => significant(value, 3);
  const switching = ({ switchingValue }: SwitchingValue): string =>
    switchingValue === undefined ? 'None' : written(switchingValue);
  const list = table(switchingValues, [
    { heading: 'Assumption', cell: ({ meaning, name }) => element('span', meaning, element('code.aside', name)) },
    {
      heading: 'Value',
      numeric: true,
      cell: ({ value, unit }) => element('span', written(value), element('span.aside', unit)),
    },
    { heading: 'Range', numeric: true, cell: ({ low, high }) => `${written(low)} to ${written(high)}` },
    { heading: 'Ratio then', numeric: true, cell: (row) => `${ratio(row.bcrAtLow)} to ${ratio(row.bcrAtHigh)}` },
    { heading: 'For a ratio of 1', numeric: true, cell: switching },
  ]);
  return section(
    'switching',
    'What would change the ratio',
    element(
      'p',
      `Each row moves one assumption alone. The last column is its switching value, at which the ratio would ${bcr >= 1 ? 'fall' : 'rise'} to 1. `,
      'It is “None” where no value of that one would do it. ',
      bcr > 0 && `The ratio is 1 if all costs are ${significant(bcr, 2)} times what is shown.`,
    ),
    scrolling('Switching values', list),
  );
}

export function valuesSection({ values }: Appraisal): HTMLElement {
  const list = table(values, [
    { heading: 'Value', cell: ({ name, meaning }) => element('span', meaning, element('code.aside', name)) },
    {
      heading: 'Amount',
      cell: ({ value, unit }) =>
        element('span', unit === 'year' ? String(value) : exact(value), element('span.aside', unit)),
    },
    {
      heading: 'Source',
      cell: ({ source }) => element(source.startsWith('Assumed') ? 'span.borrowed' : 'span', source),
    },
  ]);
  return section(
    'values',
    'Values of the appraisal',
    element('p', 'To change any, edit values.csv and run again with ', element('code', '--values'), '.'),
    list,
  );
}
