import { sum } from '@modeshare/numerics';
import { describe, expect, test } from 'vitest';
import { appraise, UK_VALUES } from '../src/index.js';
import { CLIFTON, NOTHING, valuesWith } from './example.js';

const within = (share, found, expected) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

describe("the toolkit's worked example", () => {
  const { appraisal } = appraise(CLIFTON.values, 'toolkit', CLIFTON.impacts);

  test('has its published ratio, benefits and costs', () => {
    within(0.02, appraisal.bcr, 2.84);
    within(0.02, appraisal.presentBenefits, 1_611_404);
    within(0.02, appraisal.presentCosts, 567_362);
  });

  test('has its published lines', () => {
    within(0.001, appraisal.benefits.health, 645_028);
    within(0.001, appraisal.benefits.congestion, 78_507);
    // The toolkit has a forecast of income for each year. Without that, both are out by the same factor.
    within(0.001, appraisal.benefits.journeyQuality / appraisal.benefits.absence, 739_063 / 132_675);
  });
});

describe('the values of a forecast', () => {
  // Ten years from the price year, with no growth, no building up and one year of works.
  const plain = {
    ...{ priceYear: 2030, appraisalYear: 2030, openingYear: 2031, buildYears: 1, periodYears: 10, buildUpYears: 1 },
    ...{ demandGrowth: 0, incomeGrowth: 0, otherPurposes: 0, discountRate: 0.05, healthDiscountRate: 0.02 },
  };
  const annuity = (rate) => (1 - (1 + rate) ** -10) / rate;
  const found = (impacts, changes = {}) =>
    appraise(valuesWith({ ...plain, ...changes }), 'model', { ...NOTHING, tripsAYear: 520, ...impacts }).appraisal;

  test('100 minutes of cycling a week lower the risk of death by a tenth, and no more than 45%', () => {
    const perRisk = 0.0595 * 92_240 * annuity(0.02);
    const riding = (minutesAWeek) => ({ newCyclists: 30, cyclingHours: (30 * minutesAWeek) / 10 / 60 });
    within(0.01, found(riding(100)).benefits.health, 30 * 0.1 * perRisk);
    within(1e-9, found(riding(900)).benefits.health, 30 * 0.45 * perRisk);
  });

  test('walking that is given up takes its effort away', () => {
    const { benefits } = found({ newCyclists: 1, cyclingHours: 0.33, walkingHours: 0.68 });
    expect([Math.abs(benefits.health) < 1e-6, Math.abs(benefits.absence) < 1e-6]).toEqual([true, true]);
  });

  test('time, carbon and costs are annuities, and the kinds add up', () => {
    const impacts = {
      hoursOfExisting: 3,
      hoursOfNew: 1,
      vehicleHours: 2,
      busHours: 0.1,
      carKm: 50,
      publishedCost: 1e6,
    };
    const { benefits, costs, presentBenefits, presentCosts, bcr, years } = found(impacts);
    within(1e-9, benefits.journeyQuality, 4 * 520 * 15 * annuity(0.05));
    within(1e-9, benefits.driversTime, -2 * 1000 * 18 * annuity(0.05));
    within(1e-9, benefits.busTime, -0.1 * 20 * 1000 * 15 * annuity(0.05));
    within(1e-9, benefits.carbon, 50 * 520 * 0.031 * annuity(0.05));
    within(1e-9, costs.capital, 1.22e6 * 1.23 * 1.19);
    within(1e-9, costs.maintenance, 1.22e6 * 0.01 * 1.19 * annuity(0.05));
    within(1e-9, sum(Object.values(benefits)), presentBenefits);
    within(1e-9, sum(years.map((year) => year.benefits)) / sum(years.map((year) => year.costs)), bcr);
    expect([years[0].year, years.length, bcr]).toEqual([2030, 11, presentBenefits / presentCosts]);
  });

  test('injuries follow the distance cycled to the power 0.43, and their range has both gain and harm', () => {
    const today = ((1000 * 520) / 1e6) * (0.62 * 300_000 + 2.3 * 23_000) * annuity(0.05);
    within(1e-9, found({ kmBefore: 1000, addedKm: 1000 }).benefits.collisions, -today * (2 ** 0.43 - 1));
    const { benefits, benefitRanges } = found({ kmBefore: 1000, trackKm: 400 });
    within(1e-9, benefits.collisions, today * 0.4 * 0.25);
    expect([benefitRanges.collisions.lower < 0, benefitRanges.collisions.upper > 0]).toEqual([true, true]);
  });

  test("the toolkit's ambience is by the minute, and half for new trips", () => {
    const impacts = { ...NOTHING, tripsAYear: 253, users: 260, newCyclists: 60, newKm: 300, trackKm: 260 };
    const { benefits } = appraise(valuesWith(plain), 'toolkit', impacts).appraisal;
    within(1e-9, benefits.journeyQuality, 230 * 253 * 4 * 0.0571 * annuity(0.05));
  });

  test('years are drawn whole, so that all the capital is spent and no more', () => {
    const rows = valuesWith({ discountRate: 0 }).rows.map((row) => ({
      ...row,
      ...(row.name === 'buildYears' ? { low: 1, high: 5 } : { low: undefined, high: undefined }),
    }));
    const impacts = { ...NOTHING, tripsAYear: 440, hoursOfExisting: 1, ownCost: 1e5 };
    const { bcr, bcrRange } = appraise({ ...UK_VALUES, rows }, 'model', impacts).appraisal;
    expect(bcrRange).toEqual({ lower: expect.closeTo(bcr, 9), upper: expect.closeTo(bcr, 9) });
  });

  test('a scheme that does nothing has no benefit and no ratio', () => {
    const { presentBenefits, bcr, switchingValues } = found({});
    expect([presentBenefits, bcr, switchingValues]).toEqual([0, undefined, []]);
  });
});

describe('how sure the ratio is', () => {
  const impacts = { ...NOTHING, tripsAYear: 440, newCyclists: 100, cyclingHours: 30, hoursOfNew: 2, ownCost: 1e6 };
  const { appraisal } = appraise(UK_VALUES, 'model', impacts);

  test('each switching value gives a ratio of 1', () => {
    const switching = appraisal.switchingValues.filter(({ switchingValue }) => switchingValue !== undefined);
    expect(switching.map(({ name }) => name)).toEqual(expect.arrayContaining(['response', 'optimismBias']));
    for (const { name, switchingValue } of switching)
      expect(appraise(valuesWith({ [name]: switchingValue }), 'model', impacts).appraisal.bcr).toBeCloseTo(1, 9);
    expect(appraisal.switchingValues.find(({ name }) => name === 'trackRisk').switchingValue).toBeUndefined();
  });

  test('with one main assumption, the range is that of its own ends', () => {
    const rows = UK_VALUES.rows.map((row) =>
      row.name === 'response' ? row : { ...row, low: undefined, high: undefined },
    );
    const { bcr, bcrRange } = appraise({ ...UK_VALUES, rows }, 'model', impacts).appraisal;
    // The 2.5% point of 1,000 draws has a standard error of 0.03 here.
    expect(Math.abs(bcrRange.lower / bcr - 0.33)).toBeLessThan(0.09);
    expect(Math.abs(bcrRange.upper / bcr - 1.67)).toBeLessThan(0.09);
  });
});
