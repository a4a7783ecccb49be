import type { BootstrapFigures, RegressFigures, RegressReport, WildBootstrapFigures } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { bootstrapTable, coefficientTable, rounded, testTable, wildTable } from '../parts/estimates.js';
import { fixed, plural } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';

export function regressView({ figures }: RegressReport, warnings: string[]): View {
  const { method, outcome, n, formula, errors, weights, offset, converged, marginalEffects, combinations } = figures;
  const statisticName = figures.degreesOfFreedom === undefined ? 'z' : 't';
  const opening = element(
    'div.answer.alone',
    element('h1', `${method} of ${outcome}, on ${plural(n, 'row')}.`),
    element('p', element('code.formula', formula)),
    element(
      'p.lead',
      `Standard errors are ${errors}.`,
      weights !== undefined && ` Rows are weighted by ${weights}.`,
      offset !== undefined && ` The offset is ${offset}.`,
    ),
    !converged && element('p.caveat', 'The fit did not converge, so do not rely on these figures.'),
    warningsPointer(warnings),
  );
  const tests = Object.values(figures.tests);
  const statistics = Object.values(figures.statistics).map(({ label, value }): Line => [
    label,
    Number.isInteger(value) ? fixed(value) : rounded(value),
  ]);
  const effects = figures.effects.map(({ name, levels }): Line => [
    `Fixed effects of ${name}`,
    plural(levels, 'level'),
  ]);
  const slopes = Object.entries(marginalEffects ?? {}).map(([name, slope]): Line => [name, rounded(slope)]);
  return {
    title: 'Regression',
    opening,
    findings: [
      section('coefficients', 'Coefficients', coefficientTable(figures.coefficients, statisticName)),
      combinations !== undefined &&
        section(
          'combinations',
          'Linear combinations',
          coefficientTable(combinations, statisticName, 'Linear combinations'),
        ),
      figures.wildBootstrap !== undefined && wildSection(figures.wildBootstrap),
      figures.bootstrap !== undefined && bootstrapSection(figures, figures.bootstrap),
      slopes.length > 0 &&
        section('slopes', 'Marginal effects', lines('Term', 'Mean slope of the probability', slopes)),
      tests.length > 0 && section('instruments', 'Instruments', testTable(tests)),
      statistics.length + effects.length > 0 &&
        section('fit', 'Fit', lines('Measure', 'Value', [...statistics, ...effects])),
      rowsSection(figures),
    ].filter((part) => part !== false),
    appendices: Object.entries(figures.firstStages).map(([name, coefficients], stage) =>
      section(`first-stage-${stage + 1}`, `First stage of ${name}`, coefficientTable(coefficients, 't')),
    ),
  };
}

function bootstrapSection({ coefficients }: RegressFigures, bootstrap: BootstrapFigures): HTMLElement {
  const { draws, failed, resampled } = bootstrap;
  return section(
    'bootstrap',
    'Bootstrap',
    element(
      'p',
      `The model was fitted again to ${plural(draws, 'draw')} of ${resampled}, with replacement. `,
      failed > 0 && `The figures leave out ${plural(failed, 'draw')} that failed. `,
      'The bootstrap’s interval holds the middle 95% of the estimates.',
    ),
    bootstrapTable(coefficients, bootstrap),
  );
}

function wildSection(bootstrap: WildBootstrapFigures): HTMLElement {
  const { draws, weights, enumerated } = bootstrap;
  return section(
    'wild-bootstrap',
    'Wild cluster bootstrap',
    element(
      'p',
      `Each value was tested against ${enumerated ? 'all ' : ''}${plural(draws, 'draw')} of ${weights} weights, with the null imposed. `,
      'The interval holds the values that are not rejected at 5%. With few clusters, rely on these figures.',
    ),
    wildTable(bootstrap),
  );
}

type Line = [label: string, value: string];

function lines(labelHeading: string, valueHeading: string, rows: Line[], total?: Line): HTMLElement {
  return table(
    rows,
    [
      { heading: labelHeading, cell: ([label]) => label },
      { heading: valueHeading, numeric: true, cell: ([, value]) => value },
    ],
    { total },
  );
}

function rowsSection({ n, rowsInFile, leftOut, estimator }: RegressFigures): HTMLElement {
  const alone = estimator === 'conditional-logit' ? 'a choice set with no choice' : 'alone in a level of an effect';
  const groups: [string, number][] = [
    ['Used', n],
    ['Left out: a missing or infinite value', leftOut.missing],
    ['Left out: a weight of 0', leftOut.zeroWeight],
    [`Left out: ${alone}`, leftOut.singletons],
    ['Left out: in a level whose outcomes are all 0', leftOut.allZero ?? 0],
    ['Left out: a 0 that the model predicts exactly', leftOut.separated ?? 0],
  ];
  const rows = groups.filter(([, rows]) => rows > 0).map(([label, rows]): Line => [label, fixed(rows)]);
  return section('rows', 'Rows accounted for', lines('Rows', 'Number', rows, ['In the file', fixed(rowsInFile)]));
}
