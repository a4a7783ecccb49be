import { hasBrowser } from '#testing';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL, reportOpener, textOf } from './browser.js';
import { reportOf } from './reports.js';

const MARKUP = '<img src=x>';
const fare = { estimate: -0.45678, stdError: 0.1, statistic: -4.5678, pValue: 1e-5, lower: -0.65278, upper: -0.26078 };
const figures = {
  formula: `rides ~ \`${MARKUP}\` | route | fare ~ tax`,
  estimator: 'linear',
  method: 'Two-stage least squares',
  outcome: 'rides',
  n: 1200,
  coefficients: { fare, [MARKUP]: { estimate: 0, stdError: 0, statistic: NaN, pValue: NaN, lower: 0, upper: 0 } },
  vcov: 'iid',
  errors: 'classical (iid)',
  degreesOfFreedom: 1100,
  converged: true,
  effects: [{ name: 'route', levels: 98 }],
  clusters: [],
  rowsInFile: 1207,
  leftOut: { missing: 5, zeroWeight: 0, singletons: 2, collinear: [] },
  statistics: { r2: { label: 'R²', value: 0.5 } },
  tests: { craggDonald: { label: 'Cragg–Donald F', hypothesis: 'The instruments are weak', statistic: 31.4 } },
  firstStages: { fare: { tax: fare } },
};

describe.skipIf(!hasBrowser)('a regression’s report', () => {
  const open = reportOpener(NO_WEBGL);

  it('shows the table, keeps names as text, and fits a phone', async () => {
    const page = await open(reportOf({ kind: 'regress', figures }), { viewport: { width: 375, height: 700 } });
    const cells = await page.locator('#coefficients tbody tr > *').allTextContents();
    expect(cells.slice(0, 6)).toEqual(['fare', '−0.4568', '0.1000', '−4.57', '<\u00a00.001', '−0.6528 to −0.2608']);
    expect(cells.slice(6)).toEqual([MARKUP, '0', '0', '–', '–', '0 to 0']);
    expect(await textOf(page, '#rows')).toContain('In the file 1,207');
    expect(await textOf(page, 'main')).not.toMatch(/NaN|undefined|null|false/);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(375);
  });

  it('shows combinations, and a wild bootstrap of them too', async () => {
    const wildBootstrap = {
      draws: 216,
      weights: 'Webb',
      enumerated: true,
      coefficients: { fare: { pValue: 0.25, lower: NaN, upper: NaN } },
      combinations: { '2*fare': { pValue: 0.03, lower: -2, upper: -0.1 } },
    };
    const combinations = { '2*fare': fare };
    const page = await open(reportOf({ kind: 'regress', figures: { ...figures, combinations, wildBootstrap } }));
    const cells = await page.locator('#wild-bootstrap tbody tr > *').allTextContents();
    expect(cells).toEqual(['fare', '0.250', '–', '2*fare', '0.030', '−2.000 to −0.1000']);
    expect(await textOf(page, '#combinations')).toContain('2*fare');
  });

  it('shows a bootstrap beside the analytic figures', async () => {
    const coefficients = { fare: { stdError: 0.12, lower: -0.7, upper: -0.2 } };
    const bootstrap = { draws: 1000, failed: 3, resampled: 'clusters of route', coefficients };
    const page = await open(reportOf({ kind: 'regress', figures: { ...figures, bootstrap } }));
    const cells = await page.locator('#bootstrap tbody tr > *').allTextContents();
    expect(cells).toEqual(['fare', '−0.4568', '0.1000', '0.1200', '−0.7000 to −0.2000']);
    expect(await textOf(page, '#bootstrap')).toMatch(/1,000\sdraws of clusters of route.* 3\sdraws that failed/);
  });
});
