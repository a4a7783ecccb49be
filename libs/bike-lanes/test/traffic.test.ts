import { splitIntoStreets } from '@modeshare/city';
import { checkEquilibrium } from '@modeshare/traffic';
import { buildModel, evaluate, findCandidates, Simulator } from '../src/index.js';
import { BARE, built, driving, kinds, vehiclesOn } from './bare-traffic.js';
import { at, gridTown, town, tracksAlong, tripTable, way } from './towns.js';
import { describe, expect, test } from 'vitest';

describe('one road of 2 km', () => {
  const road = (cars, more = {}) =>
    town(
      [
        way(
          'Road',
          [
            [0, 0],
            [2, 0],
          ],
          { speedKph: 60, ...more },
        ),
      ],
      [driving('0,0', '2,0', cars)],
    );
  const capacityOf = (more, arc = 0) => built(road(10, more)).model.costs.driving.capacity[arc];

  test('takes twice as long at capacity, and then queues in a straight line', () => {
    const minutes = (cars) => built(road(cars)).model.today.pairCost[0];
    expect([1, 1500].map(minutes)).toEqual([expect.closeTo(2, 4), expect.closeTo(4, 4)]);
    expect(minutes(4000) - minutes(3000)).toBeCloseTo(minutes(3000) - minutes(2000), 4);
  });

  test('has the capacity of its lanes in each direction, less its bus lanes', () => {
    expect([0, 1].map((arc) => capacityOf({ lanes: 3, lanesEachWay: [2, 1] }, arc))).toEqual([3000, 1500]);
    expect([0, 1].map((arc) => capacityOf({ lanes: 4, lanesEachWay: [2, 2], busLanes: [0, 1] }, arc))).toEqual([
      3000, 1500,
    ]);
    expect(capacityOf({ lanes: 3, busLanes: [1, 0] })).toBe(1500);
    expect(capacityOf({ busLanes: [1, 1] })).toBe(1500);
    expect(capacityOf({ capacity: 640 })).toBe(640);
  });

  test('loses capacity to narrow lanes and to parking, and none to an existing lane of a width that is assumed', () => {
    expect(capacityOf({ widthM: 6 })).toBeCloseTo(1500 * (1 - 0.6 / 9), 6);
    expect(capacityOf({ parkedSides: 2 })).toBeCloseTo(1350, 6);
    expect(capacityOf({ widthM: 10, parkedSides: 2 })).toBeCloseTo(1350 * (1 - 0.6 / 9), 6);
    expect(capacityOf({ cycleway: 'lane' })).toBe(1500);
  });

  test.each(['full', 'paper'])('is warned of where its flow is impossible, in the %s model', (preset) => {
    expect(kinds(buildModel(road(1600), BARE, preset))).not.toContain('over-capacity');
    expect(buildModel(road(4000), BARE, preset).notices.find(({ kind }) => kind === 'over-capacity').message).toContain(
      'Road (4,000 vehicles an hour one way, against 1,500)',
    );
  });

  test('is warned of where a new lane takes it over capacity', () => {
    const { model } = built(road(1400));
    expect(kinds(evaluate(model, []))).toEqual([]);
    expect(kinds(evaluate(model, tracksAlong(model, 'Road')))).toContain('over-capacity');
  });

  test('carries the other traffic of its class, which a filter may not cut off', () => {
    const { model } = built(road(100), { 'background.primary': 300 });
    expect(vehiclesOn(model, 'Road')).toBeCloseTo(100 + 2 * 300, 0);
    expect(() => evaluate(model, [{ treatment: 'filter', street: 0 }])).toThrow('cut some streets off');
  });
});

describe('a main road with a way round by a residential street', () => {
  const ways = (main = {}) => [
    way(
      'West',
      [
        [-1, 0],
        [0, 0],
      ],
      { lanes: 6 },
    ),
    way(
      'Main',
      [
        [0, 0],
        [1, 0],
      ],
      main,
    ),
    way(
      'East',
      [
        [1, 0],
        [2, 0],
      ],
      { lanes: 6 },
    ),
    way(
      'Back',
      [
        [0, 0],
        [0, 0.2],
        [1, 0.2],
        [1, 0],
      ],
      { roadClass: 'residential' },
    ),
  ];
  const inputs = (cars, main) => town(ways(main), [driving('-1,0', '2,0', cars)]);

  test('traffic keeps to it until it is full', () => {
    expect(vehiclesOn(built(inputs(1400)).model, 'Back')).toBe(0);
    const { model } = built(inputs(1900));
    expect(vehiclesOn(model, 'Main')).toBeLessThan(1.2 * 1500);
    expect(vehiclesOn(model, 'Main') + vehiclesOn(model, 'Back')).toBeCloseTo(1900, 3);
  });

  test('a bottleneck holds traffic back however short it is', () => {
    const [west, , east, back] = ways();
    const pinched = [
      west,
      way(
        'Wide',
        [
          [0, 0],
          [0.95, 0],
        ],
        { lanes: 6 },
      ),
      way(
        'Bridge',
        [
          [0.95, 0],
          [1, 0],
        ],
        { capacity: 600 },
      ),
      east,
      back,
    ];
    expect(vehiclesOn(built(town(pinched, [driving('-1,0', '2,0', 1000)])).model, 'Bridge')).toBeLessThan(1.25 * 600);
  });

  test("a closure sends all its traffic round, the other traffic too, which in the paper's model vanishes", () => {
    const given = { ...BARE, 'background.primary': 100 };
    const [full, paper] = ['full', 'paper'].map((preset) =>
      evaluate(buildModel(inputs(100), given, preset).model, [{ treatment: 'filter', street: 1 }]),
    );
    const { vehiclesBefore: before, vehiclesAfter: after } = full.streets;
    expect(before[1]).toBeGreaterThan(200);
    expect([after[1], after[3] - before[3]]).toEqual([0, expect.closeTo(before[1], 1)]);
    expect(full.diversion.residential).toEqual([
      { name: 'Back', roadClass: 'residential', vehiclesBefore: before[3], vehiclesAfter: after[3] },
    ]);
    expect(full.figures).toMatchObject({ lengthKm: 0, filters: 1 });
    expect(paper.streets.vehiclesAfter[3]).toBeCloseTo(100, 1);
  });

  test('a banned turn is obeyed, and not got round by a U-turn', () => {
    const city = inputs(100);
    const banned = { ...city, map: { ...city.map, bannedTurns: [[0, 2]] } };
    expect(vehiclesOn(built(banned).model, 'Back')).toBeCloseTo(100, 6);
    expect(vehiclesOn(buildModel(banned, BARE, 'paper').model, 'Back')).toBe(0);
    expect(kinds(built(banned))).not.toContain('banned-turns');
    expect(
      kinds(
        built({
          ...city,
          map: {
            ...city.map,
            bannedTurns: [
              [0, 2],
              [0, 6],
            ],
          },
        }),
      ),
    ).toContain('banned-turns');
  });

  describe('with a bus', () => {
    const busRoutes = [{ route: '7', towards: 'East', busesAnHour: 6, stops: [at(0, 0), at(0.5, 0), at(1, 0)] }];
    const withLane = (main) => {
      const { model } = built({ ...inputs(1100, main), busRoutes });
      return { model, ...evaluate(model, tracksAlong(model, 'Main')) };
    };

    test('it is delayed as the cars are, and is warned of where it is left too little room', () => {
      const { buses, tables, notices } = withLane();
      expect(buses).toMatchObject([{ route: '7', lengthKm: expect.closeTo(1, 2), narrowKm: expect.closeTo(1, 2) }]);
      // The table has the mean of both directions, and nothing drives the other way.
      const { drive_minutes_before: before, drive_minutes_after: after } = tables.streets;
      expect(buses[0].minutesAfter - buses[0].minutesBefore).toBeCloseTo(2 * (after[1] - before[1]), 2);
      expect(buses[0].minutesAfter).toBeGreaterThan(buses[0].minutesBefore + 0.5);
      expect(kinds({ notices })).toContain('narrow-for-buses');
    });

    test('it is not delayed in a lane of its own', () => {
      const [bus] = withLane({ busLanes: [1, 1] }).buses;
      expect([bus.minutesAfter, bus.narrowKm]).toEqual([bus.minutesBefore, 0]);
    });

    test("a plan's track on its street moves the kerbs, unless 3.25 m is left each way", () => {
      const wideningAt = (widthM) => {
        const { model } = built({ ...inputs(100, { widthM }), busRoutes });
        return findCandidates(model, { mustStreets: ['Main'] }).candidates.required.scheme.find(
          ({ street }) => street === 1,
        ).wideningM;
      };
      expect([9.4, 9.5].map(wideningAt)).toEqual([0.1, undefined]);
    });
  });
});

describe('a crossroads', () => {
  const waits = ({ side = 'residential', control, givesWay } = {}) => {
    const ways = [
      way(
        'Major',
        [
          [-1, 0],
          [0, 0],
          [1, 0],
        ],
        { speedKph: 60 },
      ),
      way(
        'Minor',
        [
          [0, -1],
          [0, 0],
          [0, 1],
        ],
        { speedKph: 60, roadClass: side },
      ),
    ];
    const map = splitIntoStreets(ways);
    map.junctions[1].control = control;
    map.streets[0].givesWay = givesWay;
    const trips = tripTable([driving('-1,0', '1,0', 600), driving('0,-1', '0,1', 1)]);
    const { model } = built({ map, trips }, { localSpeedShare: 1 });
    return Object.fromEntries(
      model.pairs.map(({ origin }, p) => [origin === '-1,0' ? 'major' : 'minor', 60 * (model.today.pairCost[p] - 2)]),
    );
  };
  const hardly = expect.closeTo(0, 0);

  test('the minor road gives way, and waits for a gap', () => {
    // Three quarters of 600 oppose it, which leaves gaps for 613 an hour: 5.9 s each, and 5 s to stop.
    expect(waits()).toEqual({ major: hardly, minor: expect.closeTo(10.9, 0) });
  });

  test('a sign decides who gives way', () => {
    const { major, minor } = waits({ givesWay: 'forward' });
    expect([major > 10, minor]).toEqual([true, hardly]);
  });

  test.each([[{ side: 'secondary' }], [{ control: 'signal' }]])(
    'both wait at signals, inferred or given: %o',
    (given) => {
      // The minor road has 7 s of the minute, and the major road 43.
      expect(waits(given)).toEqual({ major: expect.closeTo(5.2, 0), minor: expect.closeTo(23.4, 0) });
    },
  );

  test('all wait at a roundabout, and none where the map says so', () => {
    expect(Math.min(...Object.values(waits({ control: 'roundabout' })))).toBeGreaterThan(7);
    expect(waits({ control: 'none' })).toEqual({ major: hardly, minor: hardly });
  });
});

test('a lost roundabout is bridged, but not two roads that end side by side, nor in the paper’s model', () => {
  const arms = [
    [1, 0],
    [-1, 0],
    [0, 1],
  ].map(([x, y], k) =>
    way(`Arm ${k}`, [
      [x, y],
      [0.02 * x, 0.02 * y],
    ]),
  );
  const ring = way('Ring', [
    [1, 0],
    [1, -3],
    [-1, -3],
    [-1, 0],
  ]);
  const city = town([...arms, ring], [driving('1,0', '-1,0', 100)]);
  expect(kinds(built(city))).toContain('gaps-bridged');
  expect(
    [built(city), built(city, { gapM: 0 }), buildModel(city, BARE, 'paper')].map(({ model }) =>
      Math.round(vehiclesOn(model, 'Ring')),
    ),
  ).toEqual([0, 100, 100]);
  const side = [0, 0.02, 0.04].map((y, k) =>
    way(`Side ${k}`, [
      [1, 0],
      [2, y],
      [3, y],
    ]),
  );
  expect(kinds(built(town([...side, ring], [driving('1,0', '-1,0', 100)])))).not.toContain('gaps-bridged');
});

test('with queues, other traffic and a choice of mode, the independent checker finds an equilibrium', () => {
  const { model } = buildModel(gridTown(), { otherJourneys: 500, peakHourShare: 1 }, 'full');
  const { costs, demand, traffic } = new Simulator(model).exact(tracksAlong(model, 'Street 1', 'Avenue 2'));
  const errors = checkEquilibrium(model.driving.roads, model.driving.pairs, costs, demand, traffic);
  expect(Math.max(errors.flowError, errors.relativeGap, errors.shareError)).toBeLessThan(1e-4);
  const others = traffic.pairDrivers.subarray(model.journeys.trips.length);
  expect([...others]).toEqual(Array.from(model.other.vehicles, (own) => expect.closeTo(own, 6)));
});
