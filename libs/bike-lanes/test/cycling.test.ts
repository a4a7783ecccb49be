// Small towns whose answers follow from the published weights and from the logit.
import { describe, expect, test } from 'vitest';
import { buildModel, evaluate, leaveOneOut, simulatorOf, withCommitted, withRoomFor } from '../src/index.js';
import { BARE } from './bare-traffic.js';
import { drawn, km, line, point } from './drawing.js';
import { gridTown, town, tracksAlong, way } from './towns.js';

const [PER_COVERAGE, PER_MINUTE, RHO] = [1.8817, 0.2189, 0.63];
const street = (name, text, more) => way(name, km(text), more);
const quiet = { roadClass: 'residential' };
/** At 8% of the day, 1,200 cars in the peak hour are the 15,000 of a typical main road. */
const trips = (from, to, cars = 1200) => [from, to, cars + 1010, 10, cars];
const CYCLING = {
  ...BARE,
  'choice.coverage': PER_COVERAGE,
  'choice.cyclingTime': -PER_MINUTE,
  'capacity.residential': 5000,
};
const modelOf = (ways, rows, given = {}, edit = (map) => map) => {
  const inputs = town(ways, rows);
  return buildModel({ ...inputs, map: edit(inputs.map) }, { ...CYCLING, ...given }, 'full').model;
};

async function evaluated(model, ...features) {
  const { scheme } = await drawn(model, ...features);
  const roomy = withRoomFor(model, scheme);
  const evaluation = evaluate(roomy, scheme);
  const on = (name, column) => evaluation.tables.streets[column][evaluation.tables.streets.name.indexOf(name)];
  const odds = ({ trips: all, cyclists, drivers }) => cyclists / (all - cyclists - drivers);
  const { before, after } = evaluation.figures;
  return { ...evaluation, on, gain: Math.log(odds(after) / odds(before)) };
}

describe('on one road', () => {
  const road = (more, cars) => modelOf([street('High Road', '0 0, 3 0', more)], [trips('0,0', '3,0', cars)]);
  const gainOf = async (model, treatment, more) => (await evaluated(model, line(treatment, '0 0, 3 0', more))).gain;

  test("a track along a typical main road gains the paper's coefficient", async () => {
    expect(await gainOf(road(), 'track')).toBeCloseTo(PER_COVERAGE, 6);
  });

  test('paint does less than a track, and a track in its place does the rest', async () => {
    // Paint takes away 60% of the 0.75 that is due to traffic. The few drivers who then cycle take a little more.
    expect((await gainOf(road(), 'lane')) / PER_COVERAGE).toBeCloseTo(0.6 * 0.75, 2);
    expect((await gainOf(road({ cycleway: 'lane' }), 'track')) / PER_COVERAGE).toBeCloseTo(1 - 0.6 * 0.75, 6);
    expect(await gainOf(road({ lanes: 4 }), 'bus-lane')).toBeCloseTo(0.3 * 0.75 * PER_COVERAGE, 1);
  });

  test('a track on a quiet street does little', async () => {
    const exposure = (20 / 0.08 / 15_000) * (30 / 50) ** 2;
    expect((await gainOf(road(quiet, 20), 'track')) / PER_COVERAGE).toBeCloseTo(0.25 + 0.75 * exposure, 6);
  });

  test('the gain on the worst road is capped', async () => {
    expect(await gainOf(road({ speedKph: 80, lanes: 6 }, 3000), 'track')).toBeCloseTo(1.5 * PER_COVERAGE, 6);
  });

  test('a lower limit helps by the square of the speed', async () => {
    const gain = await gainOf(road(), 'speed-limit', { speedKph: 30 });
    expect(gain / PER_COVERAGE).toBeCloseTo(0.75 * (1 - 0.6 ** 2), 2);
  });

  test('a lane on one side serves only that direction', async () => {
    const gains = [
      ['track', 'none'],
      ['none', 'track'],
    ].map((facilities) => gainOf(road({ facilities }), 'track'));
    expect(await Promise.all(gains)).toEqual([expect.closeTo(0, 6), expect.closeTo(PER_COVERAGE, 6)]);
  });

  test('new cyclists come from the other modes in proportion, and the changes add up', async () => {
    const { before, after, modeShift } = (await evaluated(road(), line('track', '0 0, 3 0'))).figures;
    expect(modeShift.cyclistsFromDriving / modeShift.cyclistsFromOtherModes).toBeCloseTo(1200 / 1000, 4);
    expect(modeShift.cyclistsFromDriving + modeShift.cyclistsFromOtherModes).toBeCloseTo(
      after.cyclists - before.cyclists,
      8,
    );
    expect(modeShift.cyclistsFromDriving + modeShift.driversToOtherModes).toBeCloseTo(
      before.drivers - after.drivers,
      8,
    );
  });

  test('the elasticity to driving time is that of the logit', () => {
    const model = modelOf([street('High Road', '0 0, 3 0')], [trips('0,0', '3,0', 10)], {
      'choice.drivingTime': -0.059,
    });
    expect(evaluate(model, []).figures.modeShift.drivingTimeElasticity).toBeCloseTo(-0.059 * 3.6 * (1 - 10 / 1020), 3);
  });
});

describe('with two ways to go', () => {
  const twoWays = (more = {}, moreOfOther = more, bend = 0.4) => [
    street('West', '-0.1 0, 0 0', more),
    street('Straight', '0 0, 2 0', more),
    street('Round', `0 0, 1 ${bend}, 2 0`, moreOfOther),
    street('East', '2 0, 2.1 0', more),
  ];
  const across = (cars) => [trips('-0.1,0', '2.1,0', cars)];
  const shareOf = ({ on }, name, when = 'before') => on(name, `cyclists_${when}`) / on('West', `cyclists_${when}`);

  test('cyclists spread over them by a logit', async () => {
    const paths = { ...quiet, cycleway: 'track' };
    const result = await evaluated(modelOf(twoWays(paths), across(0)));
    const longer = 2 * Math.hypot(1, 0.4);
    const [ofStraight, ofRound] = [2, longer].map((own) => ((own + 0.1) / (own + 0.2)) * Math.exp(-own / (0.1 * 2.2)));
    expect(shareOf(result, 'Round')).toBeCloseTo(ofRound / (ofStraight + ofRound), 3);
  });

  test('a hill is ridden round', async () => {
    const hill = (map) => ({
      ...map,
      streets: map.streets.map((one) => (one.name === 'Straight' ? { ...one, gradients: [6, -6] } : one)),
    });
    const [flat, hilly] = await Promise.all(
      [undefined, hill].map((edit) => evaluated(modelOf(twoWays(quiet), across(0), {}, edit))),
    );
    expect(shareOf(flat, 'Straight')).toBeGreaterThan(0.6);
    expect(shareOf(hilly, 'Straight')).toBeLessThan(0.02);
    expect([hilly.on('Straight', 'gradient'), flat.on('Straight', 'gradient')]).toEqual([6, NaN]);
  });

  test('a track draws cyclists onto a road that they shunned', async () => {
    const result = await evaluated(modelOf(twoWays({}, quiet), across(1200)), line('track', '0 0, 2 0'));
    expect(shareOf(result, 'Straight')).toBeLessThan(0.1);
    expect(shareOf(result, 'Straight', 'after')).toBeGreaterThan(0.9);
    // Those who had a quiet way round gain less than those who had none.
    expect(result.gain).toBeGreaterThan(0.2 * PER_COVERAGE);
    expect(result.gain).toBeLessThan(0.6 * PER_COVERAGE);
    const [{ km: length, streets }] = result.desireLines;
    expect(length.after).toBeLessThan(length.before);
    expect(streets.after).toContain(1);
  });

  test('a filter helps its own street, and harms the one that takes its cars', async () => {
    const model = modelOf(twoWays({ roadClass: 'unclassified', speedKph: 50 }), across(500));
    const result = await evaluated(model, point('filter', '1 0'));
    expect(['before', 'after'].map((when) => result.on('Straight', `stress_${when}`))).toEqual([3, 2]);
    expect(['before', 'after'].map((when) => result.on('Round', `stress_${when}`))).toEqual([2, 3]);
    expect(shareOf(result, 'Straight', 'after')).toBeGreaterThan(shareOf(result, 'Straight') + 0.3);
    expect(result.gain).toBeGreaterThan(0);
  });

  test('a contraflow opens the short way', async () => {
    const oneWay = { ...quiet, driving: 'backward', cycling: 'backward' };
    const ways = twoWays(quiet, quiet, 1.5).with(1, street('Straight', '0 0, 2 0', oneWay));
    const result = await evaluated(modelOf(ways, across(0)), line('contraflow', '0 0, 2 0'));
    expect([shareOf(result, 'Straight'), shareOf(result, 'Straight', 'after')]).toEqual([0, expect.closeTo(1, 1)]);
  });
});

describe('over a river', () => {
  const banks = [street('Round', '0 0, 0 2, 1 2, 1 0', { ...quiet, cycleway: 'track' })];
  const model = modelOf(banks, [trips('0,0', '1,0', 0)]);

  test('a bridge shortens the ride, and its minutes are worth the cost of cycling time', async () => {
    const result = await evaluated(model, line('path', '0 0, 1 0', { name: 'Bridge' }));
    expect(result.gain).toBeCloseTo(PER_MINUTE * 16, 2);
    expect([result.on('Bridge', 'cyclists_before'), result.on('Round', 'cyclists_after')]).toEqual([
      0,
      expect.closeTo(0, 0),
    ]);
    expect([result.figures.lengthKm, result.figures.network.streets]).toEqual([expect.closeTo(1, 3), 1]);
  });

  test('one that lands part of the way along a street is reached along it', async () => {
    const result = await evaluated(model, line('path', '0 0.5, 1 0.5', { name: 'Bridge' }));
    // It saves 3 km of 5, less two turns of 54 m. The two routes share 1 km, so their path sizes are 0.75 and 0.9.
    const lostM = 108 + 0.1 * 5000 * Math.log(0.9 / 0.75);
    expect(result.gain).toBeCloseTo(PER_MINUTE * 4 * 3 - (PER_COVERAGE * lostM) / (RHO * 5000), 2);
    expect(result.tables.streets.name).toEqual(['Round', 'Bridge']);
    expect(result.on('Round', 'cyclists_after') / result.on('Bridge', 'cyclists_after')).toBeCloseTo(1 / 5, 1);
  });

  test('without it, the whole gain is lost', async () => {
    const { scheme } = await drawn(model, line('path', '0 0.5, 1 0.5'));
    const roomy = withRoomFor(model, scheme);
    const { solved, parts, figures } = evaluate(roomy, scheme);
    const [{ outcome }] = leaveOneOut(simulatorOf(roomy), solved, [parts[0].scheme]);
    expect(solved.totalCyclists - outcome.totalCyclists).toBeCloseTo(
      figures.after.cyclists - figures.before.cyclists,
      4,
    );
  });
});

test('a protected crossing of a main road is worth its published metres, and joins the low-stress streets', async () => {
  const ways = [street('Lane', '0 0, 1 0, 2 0', quiet), street('High Road', '1 -1, 1 0, 1 1')];
  const model = modelOf(ways, [
    ['0,0', '2,0', 1000, 10, 0],
    ['1,-1', '1,1', 1200, 0, 1200],
  ]);
  const { figures, tables } = await evaluated(model, point('crossing', '1 0'));
  const gain = Math.log(tables.pairs.cyclists_after[0] / (1000 - tables.pairs.cyclists_after[0]) / (10 / 990));
  expect(gain).toBeCloseTo((PER_COVERAGE * 81) / (RHO * 2000), 3);
  expect([tables.pairs.low_stress_before[0], tables.pairs.low_stress_after[0]]).toEqual([0, 1]);
  expect(figures.stress.lowStressTrips).toEqual({ before: 0, after: expect.closeTo(1000 / 2200, 9) });
  expect(figures.treatments).toEqual([{ treatment: 'crossing', places: 1 }]);
  expect(figures.worstDelay).toBeGreaterThan(0);
});

describe('a way that few would take', () => {
  const ways = [
    street('Side', '0 1, 0 0', quiet),
    street('High Road', '0 0, 2 0'),
    street('Other Side', '2 0, 2 1', quiet),
  ];
  const model = modelOf(ways, [trips('0,1', '2,1')]);
  const track = line('track', '0 0, 2 0');

  test('a path that joins a street part of the way along, and leads nowhere, changes nothing', async () => {
    const loop = line('path', '0.5 0, 0.5 -3, 1.5 -3, 1.5 0');
    const [alone, both] = [await evaluated(model, track), await evaluated(model, track, loop)];
    expect(both.gain).toBeCloseTo(alone.gain, 6);
    expect(both.figures.stress.lowStressTrips).toEqual(alone.figures.stress.lowStressTrips);
    for (const when of ['before', 'after'])
      expect(both.on('High Road', `cyclists_${when}`)).toBeCloseTo(alone.on('High Road', `cyclists_${when}`), 6);
  });

  test('nor does a second, which joins the parts that a committed one made', async () => {
    const base = withCommitted(model, (await drawn(model, track, line('path', '0.5 0, 0.5 -3, 1.5 -3, 1.5 0'))).scheme);
    expect((await evaluated(base, line('path', '0.8 0, 0.8 -2, 1.2 -2, 1.2 0'))).gain).toBeCloseTo(0, 6);
  });

  test.each([1, 8])(
    "a contraflow on a road that is a little shorter neither takes nor multiplies a track's gain, over %i km",
    async (far) => {
      const back = street('Back', `0 0, ${far} 0`, { driving: 'backward', cycling: 'backward', speedKph: 80 });
      const town = modelOf(
        [street('Round', `0 0, ${far / 2} ${far / 4}, ${far} 0`), back],
        [trips('0,0', `${far},0`), trips(`${far},0`, '0,0')],
      );
      const round = line('track', `0 0, ${far / 2} ${far / 4}, ${far} 0`);
      const [alone, both] = [
        await evaluated(town, round),
        await evaluated(town, round, line('contraflow', `0 0, ${far} 0`)),
      ];
      const ratio = both.tables.pairs.cyclists_after[0] / alone.tables.pairs.cyclists_after[0];
      expect([ratio >= 1 - 1e-9, ratio < 1.02]).toEqual([true, true]);
    },
  );
});

test('what a street has already is left out, with a warning', async () => {
  const ways = [
    street('High Road', '0 0, 1 0', { facilities: ['bus-lane', 'bus-lane'], speedKph: 30 }),
    street('Close', '1 0, 1 1', { ...quiet, hasBollard: true }),
  ];
  const model = modelOf(ways, [trips('0,0', '1,0')]);
  const { scheme, notices } = await drawn(
    model,
    line('bus-lane', '0 0, 1 0'),
    line('speed-limit', '0 0, 1 0', { speedKph: 30 }),
    line('track', '1 0, 1 1'),
  );
  expect(scheme).toEqual([]);
  expect(notices.map(({ message }) => /where the street ([^:]+)/.exec(message)[1]).sort()).toEqual([
    'has that limit already',
    'has them already',
    'is closed to cars by a bollard or a gate',
  ]);
  const filtered = { ...model, streets: model.streets.map((one) => ({ ...one, isFiltered: true })) };
  expect((await drawn(filtered, point('filter', '0.5 0'))).notices[0].message).toContain('has one already');
});

test('the weight of climbing has no effect without heights, and the run says so', () => {
  const { notices } = buildModel(gridTown(), { otherJourneys: 300, 'cycling.climb': 3 }, 'full');
  expect(notices.map(({ option }) => option)).toContain('assume.cycling.climb');
});

describe('in a grid', () => {
  const { model } = buildModel(gridTown(), { otherJourneys: 300 }, 'full');
  const [first, second] = [tracksAlong(model, 'Street 1'), tracksAlong(model, 'Avenue 2')];

  test('an empty scheme changes nothing', async () => {
    const { figures, streets, tables } = await evaluated(model);
    expect(figures.after).toEqual(figures.before);
    expect(figures.before.cyclists).toBeCloseTo(330, 6);
    expect([streets.cyclistsAfter, streets.stress.after]).toEqual([streets.cyclistsBefore, streets.stress.before]);
    expect(tables.pairs.low_stress_after).toEqual(tables.pairs.low_stress_before);
  });

  test("today's flows are the same whatever the scheme", () => {
    expect(evaluate(model, first).streets.cyclistsBefore).toEqual(evaluate(model, second).streets.cyclistsBefore);
  });

  test('with traffic as it is, no track loses a journey any cyclists', () => {
    const { cyclists } = simulatorOf(model);
    for (const name of ['Street 0', 'Street 0.75', 'Street 2', 'Avenue 1', 'Avenue 2.25']) {
      const { gain } = cyclists.with(tracksAlong(model, name), model.today.linkFlow);
      expect(Math.min(...gain)).toBeGreaterThan(-1e-12);
    }
  });

  test('a scheme on a committed base starts where that ends, and ends where both together do', () => {
    const together = evaluate(model, [...first, ...second]).figures;
    const onBase = evaluate(withCommitted(model, first), second).figures;
    expect(onBase.before.cyclists).toBeCloseTo(evaluate(model, first).figures.after.cyclists, 6);
    const gain = together.after.cyclists - together.before.cyclists;
    expect(Math.abs(onBase.after.cyclists - together.after.cyclists)).toBeLessThan(0.005 * gain);
    expect(onBase.lengthKm).toBeCloseTo(3, 3);
  });
});
