import { applyScheme, fitOf } from '@modeshare/city';
import { describe, expect, test } from 'vitest';
import { editCosts } from '../src/design/costs.js';
import { ratRuns } from '../src/design/filters.js';
import { cheapestWorks } from '../src/design/treatments.js';
import { evaluate } from '../src/index.js';
import { built, driving, kinds } from './bare-traffic.js';
import { drawn, km, line } from './drawing.js';
import { streetsNamed, town, way } from './towns.js';

const IN_METRES = { currency: '', perKm: {}, ofProjects: {} };

/** A road of 1 km, with 8% of its day's vehicles in the peak hour, half each way. A ring road keeps a one-way street connected. */
function road(vehiclesADay, more = {}, given = {}) {
  const ways = [way('Road', km('0 0, 1 0'), { speedKph: 50, ...more }), way('Round', km('1 0, 1 9, 0 9, 0 0'))];
  const trips = [driving('0,0', '1,0', 0.04 * vehiclesADay), driving('1,0', '0,0', 0.04 * vehiclesADay)];
  return built(town(ways, trips), given).model;
}
const worksOn = (model) => cheapestWorks(model, 0)?.map(({ street, ...edit }) => edit);
const costOn = (model, prices = IN_METRES) => editCosts(model, prices, cheapestWorks(model, 0));
const fitOn = (model) => {
  const works = cheapestWorks(model, 0);
  return fitOf(model.streets[0], applyScheme(model, works).streets[0], works.at(-1), model.assumed);
};

describe('the cheapest works that are enough, by the table of Cycling by Design', () => {
  const [wide, minor] = [{ widthM: 10, lanes: 2 }, { roadClass: 'residential' }];

  test.each([
    ['a slow street under 2,000 vehicles', 1900, { ...minor, speedKph: 30 }, [], 0],
    ['a faster one under 1,000', 900, minor, [], 0],
    ['a faster one under 2,000', 1900, minor, [{ treatment: 'speed-limit', speedKph: 30 }], 15_000],
    ['a slow main road under 4,000', 3900, { ...wide, speedKph: 30 }, [{ treatment: 'lane' }], 460_000],
    ['the same with paint already', 3900, { ...wide, speedKph: 30, cycleway: 'lane' }, [], 0],
    ['a slow main road over 4,000', 4100, { ...wide, speedKph: 30 }, [{ treatment: 'track' }], 740_000],
    ['a faster one under 4,000', 3900, wide, [{ treatment: 'track' }], 740_000],
    ['a faster one over 4,000', 4100, wide, [{ treatment: 'track' }], 1_150_000],
    ['the same with paint already', 4100, { ...wide, cycleway: 'lane' }, [{ treatment: 'track' }], 1_150_000],
    ['the same with a track already', 4100, { ...wide, cycleway: 'track' }, [], 0],
    ['a road at 60 km/h', 500, { ...wide, speedKph: 60 }, [{ treatment: 'track', wideningM: 3 }], 1_450_000],
  ])('%s', (_, vehicles, more, works, pounds) => {
    const model = road(vehicles, more);
    expect(worksOn(model)).toEqual(works);
    expect(costOn(model).money.reduce((all, cost) => all + cost, 0)).toBeCloseTo(pounds, 1);
  });

  test('a quiet one-way street needs only a contraflow, which counts as the track that costs as much', () => {
    const model = road(400, { ...minor, speedKph: 30, driving: 'forward', cycling: 'forward' });
    expect(worksOn(model)).toEqual([{ treatment: 'contraflow' }]);
    expect(costOn(model).budget[0]).toBeCloseTo((1000 * 15) / 1150, 4);
    expect(costOn(model, { ...IN_METRES, currency: '€', perKm: { all: 2.3e6 } }).budget[0]).toBeCloseTo(30_000, 1);
  });
});

describe('what gives for two tracks of 1.5 m', () => {
  const fit = (widthLeftM, widthSource, roomFrom, wideningM = 0, parkingSpacesLost = 0) => ({
    widthLeftM,
    widthSource,
    roomFrom,
    wideningM,
    parkingSpacesLost,
  });

  test.each([
    ['nothing, in 8.5 m', 5000, { widthM: 8.5 }, fit(5.5, 'measured', [])],
    ['the kerbs, in an assumed 7.3 m', 5000, {}, fit(5.5, 'assumed', ['kerbs'], 1.2)],
    ['the parking, in 10 m', 5000, { widthM: 10, parkedSides: 2 }, fit(7, 'measured', ['parking'], 0, 332)],
    ['not the parking, in 12.5 m', 5000, { widthM: 12.5, parkedSides: 2 }, fit(5.5, 'measured', [])],
    ['parking beside an assumed width', 5000, { parkedSides: 1 }, fit(6.3, 'assumed', ['parking'], 0, 166)],
    ['both, in 8 m', 5000, { widthM: 8, parkedSides: 1 }, fit(5.5, 'measured', ['parking', 'kerbs'], 0.5, 166)],
    ['a lane that the traffic can spare', 5000, { widthM: 12, lanes: 4 }, fit(9, 'measured', ['traffic-lane'])],
    ['the kerbs, where it cannot', 45_000, { widthM: 12, lanes: 4 }, fit(11, 'measured', ['kerbs'], 2)],
    [
      'a lane of a one-way street, for both directions',
      5000,
      { driving: 'forward', cycling: 'forward' },
      fit(4.3, 'assumed', ['traffic-lane']),
    ],
  ])('%s', (_, vehicles, more, expected) => {
    const model = road(vehicles, more);
    expect(fitOn(model)).toEqual(expected);
    expect(evaluate(model, cheapestWorks(model, 0)).figures.narrowKm).toBe(0);
  });

  test('none fit where the kerbs would move too far', () => {
    expect(worksOn(road(5000, { widthM: 5.4 }))).toBeUndefined();
    expect(worksOn(road(5000, { widthM: 5.4 }, { maxWideningM: 4 }))).toEqual([{ treatment: 'track', wideningM: 3.1 }]);
  });

  test('a drawn track that moves the kerbs by its whole width delays nobody, and on a bridge is warned of', () => {
    const model = road(15_000, { structure: 'bridge' });
    const [within, beyond] = [{}, { wideningM: 3 }].map((room) =>
      evaluate(model, drawn(model, line('track', '0 0, 1 0', room)).scheme),
    );
    expect([within.figures.worstDelay > 0.01, within.figures.narrowKm > 0]).toEqual([true, true]);
    expect([beyond.figures.worstDelay, beyond.figures.narrowKm]).toEqual([expect.closeTo(0, 6), 0]);
    expect([within, beyond].map((one) => kinds(one).includes('widened-structures'))).toEqual([false, true]);
  });
});

describe('a modal filter', () => {
  const runsWith = (mainRoad, origin) => {
    const ways = [
      way('Main', km(mainRoad), { speedKph: 50 }),
      way('Cut', km('0 0, 0.2 0, 0.4 0'), { roadClass: 'unclassified', speedKph: 30 }),
      way('Close', km('0.2 0, 0.2 -0.1'), { roadClass: 'residential' }),
    ];
    const { model } = built(town(ways, [driving(origin, '0.4,0', 300), driving('0.2,-0.1', '0,0', 10)]));
    return { model, runs: ratRuns(model, [...model.streets.keys()]) };
  };

  test('quiets a whole rat run, and costs its drivers the way round', () => {
    const { model, runs } = runsWith('0 0, 0 0.3, 0.4 0.3, 0.4 0', '0,0');
    expect(runs).toMatchObject([{ streets: streetsNamed(model, 'Cut'), works: [{ treatment: 'filter' }] }]);
    // From one end of the filtered street to the other: 1 km at 50 km/h and the other 200 m, in place of its own 200 m.
    expect(runs[0].detourMinutes).toBeGreaterThan(1.1);
    expect(runs[0].detourMinutes).toBeLessThan(2);
  });

  test('is not proposed where the way round is long', () => {
    expect(runsWith('0 0, 0 3, 0.4 3, 0.4 0', '0,0').runs).toEqual([]);
  });
});
