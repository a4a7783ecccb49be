import { describe, expect, test } from 'vitest';
import { applyScheme, editsOf, schemeFeatures } from '@modeshare/city';
import { attempt } from '@modeshare/diagnostics';
import { drivingCosts } from '@modeshare/traffic';
import { buildModel, evaluate, Simulator } from '../src/index.js';
import { withReversalsOpen } from '../src/model/reversals.js';
import { built, driving, kinds, vehiclesOn } from './bare-traffic.js';
import { area, drawn, km, line, point } from './drawing.js';
import { gridTown, town, way } from './towns.js';

const refusal = (work) => attempt(work).message;
const street = (name, text, more) => way(name, km(text), more);
const grid = buildModel(gridTown(), { pointsPerZone: 1 }, 'full').model;
const paper = buildModel(gridTown(), { pointsPerZone: 1 }, 'paper').model;
const told = (model, { scheme }) => scheme.map((edit) => `${edit.treatment} ${model.streets[edit.street].name}`);

/** Main, with a longer way round by Back. */
const loop = (main = {}, more = []) =>
  town(
    [
      street('West', '-1 0, 0 0'),
      street('Main', '0 0, 1 0', main),
      street('East', '1 0, 2 0'),
      street('Back', '0 0, 0.5 1, 1 0'),
      ...more,
    ],
    [driving('-1,0', '2,0', 100), driving('2,0', '-1,0', 60)],
  );

describe('one-way working', () => {
  const { model } = built(loop());

  test('sends the other direction round, and its street takes no longer', () => {
    const { scheme } = drawn(model, line('one-way', '1 0, 0 0'));
    expect(scheme).toEqual([{ treatment: 'one-way', street: 1, direction: 'backward' }]);
    const { vehiclesAfter, delay } = evaluate(model, scheme).streets;
    expect([vehiclesAfter[1], vehiclesAfter[3]]).toEqual([expect.closeTo(60, 2), expect.closeTo(100, 2)]);
    expect(delay[1]).toBeLessThanOrEqual(0);
    expect(withReversalsOpen(model, scheme)).toBe(model);
  });

  test.each([
    [[]],
    [
      [
        [0, 6],
        [7, 1],
      ],
    ],
  ])('can be reversed, with the banned turns %j', (bans) => {
    const inputs = loop({ driving: 'forward', cycling: 'forward' }, [street('Spur', '0 0, 0 -1, 1 0')]);
    const today = built({ ...inputs, map: { ...inputs.map, bannedTurns: bans } }).model;
    const { scheme } = drawn(today, line('one-way', '1 0, 0 0'));
    const open = withReversalsOpen(today, scheme);
    expect(new Simulator(open).before.minutes).toEqual(new Simulator(today).before.minutes);
    expect(vehiclesOn(open, 'Main', [{ treatment: 'contraflow', street: 1 }])).toBeCloseTo(100, 2);
    expect(vehiclesOn(open, 'Main', scheme)).toBeCloseTo(60, 2);
  });

  test('that cuts a place off is refused, even one where no trip ends', () => {
    expect(() => evaluate(model, [{ treatment: 'one-way', street: 0, direction: 'forward' }])).toThrow(
      'the wrong way along West (',
    );
    const close = built(loop({}, [street('Close', '1 0, 1 -1')])).model;
    expect(refusal(() => drawn(close, line('one-way', '1 0, 1 -1')))).toContain('the wrong way along Close (');
  });

  test('in both directions is refused', () => {
    expect(refusal(() => drawn(model, line('one-way', '1 0, 0 0'), line('one-way', '0 0, 1 0')))).toMatch(
      /feature 1 and .*feature 2: Main is drawn one-way in both/,
    );
  });
});

test('a contraflow opens a one-way street, and is warned of on any other', () => {
  const { model } = built(loop({ driving: 'forward', cycling: 'forward' }));
  const matched = drawn(model, line('contraflow', '-1 0, 1 0'));
  expect(told(model, matched)).toEqual(['contraflow Main']);
  expect(matched.notices[0].message).toContain('is not one-way for bicycles: West');
  expect(applyScheme(model, matched.scheme).streets[1]).toMatchObject({ driving: 'forward', cycling: 'both' });
});

test('a track replaces paint and holds over new paint, but not in the paper', () => {
  const inputs = loop({ cycleway: 'lane' });
  const features = [line('lane', '-1 0, 2 0'), line('track', '-1 0, 1 0'), line('bus-lane', '0 0, 0.5 1, 1 0')];
  const { model } = built(inputs);
  expect(told(model, drawn(model, ...features))).toEqual(['track West', 'track Main', 'lane East', 'bus-lane Back']);
  const inPaper = drawn(buildModel(inputs, {}, 'paper').model, ...features);
  expect(told(model, inPaper)).toEqual(['track West', 'track East']);
  expect(kinds(inPaper)).toEqual(['treatments-unused', 'lanes-refused']);
});

test('a bus lane takes half of a given capacity of two lanes', () => {
  const { model } = built(loop({ lanes: 4, capacity: 3000 }));
  const { streets } = applyScheme(model, [{ treatment: 'bus-lane', street: 1 }]);
  expect(drivingCosts({ ...model, streets }, model.assumed).capacity[2]).toBeCloseTo(1500, 6);
});

describe('a speed limit', () => {
  const box = (x, y, right, top) => `${x} ${y}, ${right} ${y}, ${right} ${top}, ${x} ${top}, ${x} ${y}`;
  const limits = (model, ...features) =>
    drawn(model, ...features).scheme.map(({ street, speedKph }) => `${model.streets[street].name} ${speedKph}`);
  const all = box(-2, -2, 3, 3);

  test('on an area passes over holes, motorways and lower limits', () => {
    const { model } = built(loop({ speedKph: 20 }, [street('M1', '2 0, 2 1', { roadClass: 'motorway' })]));
    const parts = [all, box(-0.6, -0.1, -0.4, 0.1), box(5, 5, 6, 6)];
    expect(limits(model, area(30, ...parts))).toEqual(['East 30', 'Back 30']);
    expect(kinds(drawn(model, area(120, all)))).toEqual(['limit-unchanged']);
  });

  test("is a line's before an area's, and else the lowest", () => {
    const lines = [60, 70].map((speedKph) => line('speed-limit', '0 0, 1 0', { speedKph }));
    const areas = [area(20, box(1, -1, 3, 0.5)), area(30, all)];
    expect(limits(built(loop()).model, ...lines, ...areas)).toEqual(['West 30', 'Main 60', 'East 20', 'Back 30']);
  });
});

describe('a crossing', () => {
  test('costs drivers what a mid-block signal does', () => {
    const { model } = built(loop({}, [street('Side', '0 0, 0 -1', { roadClass: 'residential' })]));
    const { scheme } = drawn(model, point('crossing', '0.005 0.005'), point('crossing', '0 0'));
    expect(scheme).toEqual([{ treatment: 'crossing', street: 0, junctions: [1] }]);
    const { streets, junctions } = applyScheme(model, scheme);
    expect(junctions[1].isProtected).toBe(true);
    const inputs = loop({}, [street('Side', '0 0, 0 -1', { roadClass: 'residential' })]);
    inputs.map.streets[0].midBlockSignals = 1;
    expect(drivingCosts({ ...model, streets }, model.assumed)).toEqual(built(inputs).model.costs.driving);

    const signalled = model.junctions.with(1, { ...model.junctions[1], control: 'signal' });
    expect(applyScheme({ ...model, junctions: signalled }, scheme).streets).toEqual(model.streets);
  });

  test('spans both carriageways of a dual road, and no other junction along it', () => {
    const ways = [
      street('Out', '0 0, 0.5 0.01, 0.525 0.01, 1 0', { driving: 'forward' }),
      street('In', '1 0, 0.5 -0.01, 0 0', { driving: 'forward' }),
      street('Side', '0.5 1, 0.5 0.01, 0.5 -0.01, 0.5 -1', { roadClass: 'residential' }),
      street('Next', '0.525 0.01, 0.6 1', { roadClass: 'residential' }),
    ];
    const { model } = built(town(ways, [driving('0,0', '1,0', 100)]));
    const matched = drawn(model, point('crossing', '0.5 0.012'));
    expect(told(model, matched)).toEqual(['crossing Out', 'crossing In']);
    expect(matched.scheme[0].junctions.map((node) => model.junctions[node].id)).toEqual(['0.5,0.01', '0.5,-0.01']);
  });
});

test('all that cannot be placed is told at once, with its feature and coordinates', () => {
  const message = refusal(() =>
    drawn(
      grid,
      line('path', '0 0, -1 0'),
      line('lane', '5 5, 6 5'),
      point('crossing', '0.1 0'),
      point('filter', '0.1 0.1'),
    ),
  );
  expect(message.split('\n')).toEqual([
    expect.stringMatching(/feature 1: the end of the path at -0.00899, 0.00000 joins nothing/),
    expect.stringMatching(/feature 2: the lane from 0.04497, 0.04497 lies along no street/),
    expect.stringMatching(/feature 3: the crossing at 0.00090, 0.00000 has no junction/),
    expect.stringMatching(/feature 4: the filter at/),
  ]);
});

test('a line with no treatment is not snapped onto a short street that it passes, but in the paper', () => {
  const inputs = loop({}, [street('Lane', '0 0, 0 -0.5', {}), street('Stub', '0 -0.5, 0.06 -0.5')]);
  const greenway = line(undefined, '-0.5 -0.51, 1 -0.51');
  const { model } = built(inputs);
  const matched = drawn(model, greenway);
  expect(matched.scheme).toEqual([]);
  expect(matched.notices.at(-1).message).toContain('treatment of path');
  expect(told(model, drawn(buildModel(inputs, {}, 'paper').model, greenway))).toEqual(['track Stub']);
});

test('a scheme that is written is matched back to itself', () => {
  const { scheme } = drawn(
    grid,
    line('track', '0 1, 0.5 1'),
    line('lane', '0 2, 0.5 2'),
    line('bus-lane', '1 0, 1 0.5'),
    line('one-way', '2 1.5, 2 1'),
    line('speed-limit', '0 3, 1 3', { speedKph: 30 }),
    line('path', '0.1 0.005, 0.15 0.245', { name: 'Greenway' }),
    line('path', '0.125 0.125, 0.25 0.25'),
    point('filter', '2.6 2.5'),
    point('crossing', '1 1'),
    point('crossing', '0.1 0'),
  );
  expect(new Set(scheme.map(({ treatment }) => treatment)).size).toBe(9);
  const features = schemeFeatures(grid, scheme).map(({ line, point, properties }) => ({
    line,
    place: point,
    id: properties.street,
    ...properties,
  }));
  const shapeOf = (one) => {
    const { streets } = applyScheme(grid, one);
    return one.map(({ added, ends, ...edit }) => ({
      ...edit,
      line: streets[edit.street].line,
      name: streets[edit.street].name,
    }));
  };
  const again = drawn(grid, ...features);
  expect(shapeOf(again.scheme)).toEqual(shapeOf(scheme));
  expect(again.notices).toEqual([]);
  expect(editsOf(drawn(paper, ...features).scheme, 'track')).toHaveLength(4);
});
