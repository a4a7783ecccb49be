import { tracksOn } from '@modeshare/city';
import { sum } from '@modeshare/numerics';
import { checkEquilibrium } from '@modeshare/traffic';
import { checkOverrides, evaluate, Simulator } from '../src/index.js';
import { buildModel } from '../src/model/build-model.js';
import { drivingCostsWith } from '../src/model/model.js';
import {
  at,
  tracksAlong,
  gridTown,
  gridWays,
  quarters,
  quarterTrips,
  squareZone,
  streetsNamed,
  town,
  way,
} from './towns.js';
import { describe, expect, test } from 'vitest';

/** Table 1 and eq. 37 of Liu, Siddiq and Zhang 2024. */
const alpha = (lengthM, widthM) => (6.51 + 2.53 * lengthM - 0.25 * widthM + (75.7 * lengthM) / widthM) * 1e-7;

describe('one road of 2 km, worked by hand', () => {
  const oneRoad = (more = {}, others = []) => {
    const ways = [
      way(
        'Main',
        [
          [0, 0],
          [2, 0],
        ],
        { widthM: 8, speedKph: 40, ...more },
      ),
      ...others,
    ];
    return buildModel(town(ways, [['0,0', '2,0', 1000, 100, 500]]), {}, 'paper').model;
  };

  test('a lane gives the root of the logit and congestion equations', () => {
    // 400 vehicles of background and 0.4 of the drivers use half of the width.
    const minutes = (widthM, drivers) => 3 + alpha(2000, widthM) * 2 * (400 + 0.4 * drivers);
    const modesAt = (drivers) => {
      const weights = [100 * Math.exp(1.8817), 500 * Math.exp(-0.2088 * (minutes(5, drivers) - minutes(8, 500))), 400];
      return weights.map((weight) => (1000 * weight) / sum(weights));
    };
    let [low, high] = [0, 1000];
    while (high - low > 1e-11) {
      const middle = (low + high) / 2;
      if (modesAt(middle)[1] > middle) low = middle;
      else high = middle;
    }

    const { figures } = evaluate(oneRoad(), tracksOn([0]));
    expect(figures.meanDrive.minutesBefore).toBeCloseTo(minutes(8, 500), 7);
    expect(figures.after.cyclists).toBeCloseTo(modesAt(low)[0], 6);
    expect(figures.after.drivers).toBeCloseTo(low, 6);
    expect(figures.worstDelay).toBeCloseTo(minutes(5, low) / minutes(8, 500) - 1, 8);
    expect(figures.gain.drawnByLanes).toBeCloseTo((1000 * Math.exp(1.8817)) / (Math.exp(1.8817) + 9) - 100, 6);
    expect(figures.narrowKm).toBeCloseTo(2, 8);
  });

  test('a one-way main road has two lanes, all its width, and loses 1.5 m', () => {
    const back = way(
      'Back',
      [
        [2, 0],
        [1, 1],
        [0, 0],
      ],
      { driving: 'forward' },
    );
    const model = oneRoad({ driving: 'forward', widthM: undefined }, [back]);
    const [slope, slopeWithLane] = [[], tracksOn([0])].map((scheme) => drivingCostsWith(model, scheme).slope[0]);
    expect(slope).toBeCloseTo(alpha(2000, 7.3), 12);
    expect(slopeWithLane).toBeCloseTo(alpha(2000, 5.8), 12);
  });

  test.each([
    [0.3, 'Path'],
    [1, 'Main'],
  ])('with a cycle path bowed out by %s km, cyclists take %s', (bow, name) => {
    const path = way(
      'Path',
      [
        [0, 0],
        [1, bow],
        [2, 0],
      ],
      { roadClass: 'path', driving: 'none' },
    );
    const model = oneRoad({}, [path]);
    expect([...model.cycling.arcs.members].map((arc) => arc >> 1)).toEqual(streetsNamed(model, name));
  });
});

describe('a grid town', () => {
  const { model } = buildModel(gridTown(), {}, 'paper');
  const lanes = tracksAlong(model, 'Street 1', 'Avenue 2');

  test('with no new lanes, a fresh solve gives the totals in the data', () => {
    const { costs, demand } = new Simulator(model).exact([]);
    const errors = checkEquilibrium(model.driving.roads, model.driving.pairs, costs, demand, model.today);
    expect(Math.max(errors.flowError, errors.relativeGap, errors.shareError)).toBeLessThan(1e-9);
    const { before, after } = evaluate(model, []).figures;
    expect(before.trips).toBe(6030);
    expect(before.cyclists).toBeCloseTo(330, 7);
    expect(before.drivers).toBeCloseTo(3020, 7);
    expect(after).toEqual(before);
  });

  test('with lanes, the independent checker finds an equilibrium', () => {
    const { costs, demand, traffic } = new Simulator(model).exact(lanes);
    const errors = checkEquilibrium(model.driving.roads, model.driving.pairs, costs, demand, traffic);
    expect(Math.max(errors.flowError, errors.relativeGap, errors.shareError)).toBeLessThan(1e-9);
  });

  test('a pair with no cyclist gets a few, and without shrinkage each pair keeps its own', () => {
    const cyclistsOf = (overrides) => {
      const { pairs } = evaluate(buildModel(gridTown(), overrides, 'paper').model, []).tables;
      return Object.fromEntries(
        pairs.origin.map((origin, i) => [origin + pairs.destination[i], pairs.cyclists_before[i]]),
      );
    };
    expect(cyclistsOf({})['31']).toBeGreaterThan(0.1);
    expect(cyclistsOf({})['31']).toBeLessThan(2);
    const unshrunk = cyclistsOf({ shrinkageTrips: 0 });
    for (const [a, b, , cyclists] of quarterTrips()) expect(unshrunk[a + b]).toBeCloseTo(cyclists, 7);
  });

  test('trips are spread over several points in a zone, up to the cap', () => {
    expect(new Set(model.journeys.origin).size).toBeGreaterThan(10);
    expect(buildModel(gridTown(), { maxJourneys: 12 }, 'paper').model.journeys.trips.length).toBeLessThanOrEqual(12);
  });

  test('other ids, in another order, give the same figures', () => {
    const ids = ['30', '7', '9000000001', '007'];
    const other = buildModel(town(gridWays(), quarterTrips(ids).reverse(), quarters(ids).reverse()), {}, 'paper').model;
    expect(evaluate(other, lanes).figures.after).toEqual(evaluate(model, lanes).figures.after);
  });

  test('zones may be points', () => {
    const points = quarters().map((zone) => ({ ...zone, rings: [] }));
    const { before } = evaluate(buildModel(town(gridWays(), quarterTrips(), points), {}, 'paper').model, []).figures;
    expect(before.cyclists).toBeCloseTo(330, 7);
  });

  test('the tables add up to the figures', () => {
    const { figures, tables, corridors } = evaluate(model, lanes);
    expect(sum(tables.pairs.cyclists_after)).toBeCloseTo(figures.after.cyclists, 8);
    expect(Math.max(...tables.pairs.worst_delay)).toBe(figures.worstDelay);
    expect(corridors.map(({ name }) => name).sort()).toEqual(['Avenue 2', 'Street 1']);
    expect(figures.lengthKm).toBeCloseTo(6, 4);
  });
});

describe('what cannot be modelled', () => {
  test('is counted by reason, and totals in equal totals out', () => {
    const island = way(
      'Island',
      [
        [9, 9],
        [9.5, 9],
        [10, 9],
      ],
      { roadClass: 'residential' },
    );
    const zones = [...quarters(), squareZone('far', 8.5, 8.5)];
    const rows = [...quarterTrips(), ['1', '1', 40, 1, 1], ['1', 'far', 7, 1, 1], ['E99', '2', 11, 1, 1]];
    const { model, notices } = buildModel(town([...gridWays(), island], rows, zones), {}, 'paper');
    const { figures, tables } = evaluate(model, []);
    expect(figures.leftOut).toEqual([
      { reason: 'start and end in the same zone', trips: 40 },
      { reason: 'a zone is not in the zone file', trips: 11 },
      { reason: 'a zone is outside the connected network', trips: 7 },
    ]);
    expect([figures.tripsInFile, sum(tables.pairs.trips)]).toEqual([6088, 6088]);
    expect(notices.find(({ kind }) => kind === 'unknown-zones').message).toMatch(/^11 trips.*E99/);
    expect(notices.find(({ kind }) => kind === 'outside-zones').message).toMatch(/^7 trips.*Zone far/);
  });

  test('ids that match nothing show both files', () => {
    const city = town(gridWays(), [['E01', 'E02', 5, 1, 1]], quarters());
    expect(() => buildModel(city, {}, 'paper')).toThrow(/OD file has E01, E02; the zones are 1, 3, 2, 4/);
  });

  test('zones of another place are refused', () => {
    const zones = quarters().map((zone) => ({ ...zone, centre: at(500, 500), rings: [] }));
    expect(() => buildModel(town(gridWays(), quarterTrips(), zones), {}, 'paper')).toThrow(/cover the same place/);
  });

  test('a table without modes asks for shares, and then fits them', () => {
    const city = town(
      gridWays(),
      quarterTrips().map((row) => row.slice(0, 3)),
      quarters(),
    );
    expect(() => buildModel(city, {}, 'paper')).toThrow(/--assume cyclingShare=3%[^]*--assume drivingShare/);
    expect(() => buildModel(city, { cyclingShare: 0.6, drivingShare: 0.5 }, 'paper')).toThrow(
      /more than all trips[^]*drivingShare=/,
    );
    const { before } = evaluate(buildModel(city, { cyclingShare: 0.1, drivingShare: 0.5 }, 'paper').model, []).figures;
    expect(before.cyclists).toBeCloseTo(603, 7);
    expect(before.drivers).toBeCloseTo(3015, 7);
  });

  test.each([
    ['no cyclists', [100, 0, 60]],
    ['no drivers', [100, 20, 0]],
    ['no other mode', [100, 20, 80]],
    ['only cyclists', [100, 100, 0]],
  ])('a town with %s has finite figures', (_, split) => {
    const { model } = buildModel(town(gridWays(), [['1', '4', ...split]], quarters()), {}, 'paper');
    const { figures } = evaluate(model, tracksAlong(model, 'Street 1'));
    expect(figures.before.cyclists).toBeCloseTo(split[1], 8);
    expect(JSON.stringify(figures)).not.toContain('null');
  });

  test('traffic that crawls is flagged', () => {
    const kinds = (overrides) => buildModel(gridTown(), overrides, 'paper').notices.map(({ kind }) => kind);
    expect(kinds({})).not.toContain('implausible-speed');
    expect(kinds({ peakHourShare: 20 })).toContain('implausible-speed');
  });

  test('assumptions are checked by name and range, all at once', () => {
    expect(() => checkOverrides({ peakhour: 1, 'choice.drivingTime': 0.2, constructor: 1 })).toThrow(
      /Did you mean "peakHourShare".*\?\nchoice.drivingTime is 0.2.*\nThere is no assumption "constructor"/,
    );
  });
});
