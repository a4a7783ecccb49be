import type { AssignReport, MapStreets, PlanReport, Report } from '@modeshare/contracts';

const BLOCKS = 10;
const BLOCK_DEGREES = 0.003;

/** A grid town. Its middle row is corridor 1, part of its top row is corridor 2, and row 3 has a lane already. */
function gridTown(): MapStreets {
  const streets: MapStreets = {
    line: [],
    name: [],
    roadClass: [],
    lane: [],
    corridor: [],
    cyclistsBefore: [],
    cyclistsAfter: [],
    vehiclesBefore: [],
    vehiclesAfter: [],
    delay: [],
    cyclingPairs: [],
    drivingPairs: [],
    pairs: [[0, 1]],
  };
  const add = (line: number[], name: string, corridor: number, existing: boolean) => {
    streets.line.push(line.map((blocks) => blocks * BLOCK_DEGREES));
    streets.name.push(name);
    streets.roadClass.push(corridor > 0 ? 'primary' : 'residential');
    streets.lane.push(corridor > 0 ? 'new' : existing ? 'existing' : 'none');
    streets.corridor.push(corridor);
    streets.cyclistsBefore.push(120);
    streets.cyclistsAfter.push(corridor > 0 ? 480 : 120);
    streets.vehiclesBefore.push(900);
    streets.vehiclesAfter.push(750);
    streets.delay.push(corridor > 0 ? 0.3 : 0);
    streets.cyclingPairs.push([0, 95]);
    streets.drivingPairs.push([]);
  };
  for (let line = 0; line <= BLOCKS; line++) {
    for (let step = 0; step < BLOCKS; step++) {
      const corridor = line === 5 ? 1 : line === 7 && step < 2 ? 2 : 0;
      add([step, line, step + 1, line], `Row ${line}`, corridor, line === 3);
      add([line, step, line, step + 1], `Column ${line}`, 0, false);
    }
  }
  return streets;
}

export function plan(): PlanReport {
  return {
    kind: 'plan',
    figures: {
      before: { trips: 20_000.4, cyclists: 1000, drivers: 9000 },
      after: { trips: 20_000.4, cyclists: 1250.4, drivers: 8870 },
      lengthKm: 4.003,
      narrowKm: 0.4,
      gain: { drawnByLanes: 230.6, pushedByDelay: 19.8 },
      worstDelay: 0.0912,
      worstJourney: { origin: 'West', destination: 'East', minutesBefore: 10, minutesAfter: 10.912 },
      worstStreet: { name: 'Row 5', delay: 0.3 },
      meanDrive: { minutesBefore: 8, minutesAfter: 8.2, speedKph: 27.3 },
      totalDelay: 0.01,
      streetChanges: { withNewLanes: { slower: 1, same: 0, faster: 0 }, others: { slower: 0, same: 1, faster: 0 } },
      saved: { carKm: 500, carKmAYear: 220_000, co2TonnesAYear: 37.4 },
      tripsInFile: 23_001,
      leftOut: [
        { reason: 'within one zone', trips: 2000.3 },
        { reason: 'an end outside the network', trips: 1000.3 },
      ],
      network: { streets: 220, lengthKm: 73.4, existingLaneKm: 3.3, zones: 2, pairs: 2 },
      relativeGap: 3.2e-11,
    },
    limits: { budgetKm: 5, maxDelay: 0.1, upperBound: 1400, certifiedGap: 0.1196, certifiedGapOnGain: 0.597 },
    frontier: [5, 10].map((budgetKm, k) => ({
      budgetKm,
      maxDelay: 0.1,
      upperBound: 1400,
      benchmarks: [],
      plan: {
        lanes: [100, 102, 4 * k],
        lengthKm: 4 + k,
        cost: 4000,
        cyclists: 1250.4 + 50 * k,
        newCyclists: 250.4 + 50 * k,
        worstDelay: 0.0912,
        totalDelay: 0.01,
      },
    })),
    whoGains: {
      zones: [
        {
          name: 'West',
          trips: 20_000.4,
          cyclistsBefore: 1000,
          newCyclists: 250.4,
          minutesBefore: 8,
          minutesAfter: 8.2,
        },
      ],
      byAttribute: [],
    },
    corridors: [
      { number: 1, name: 'Row 5', lengthKm: 3.336, narrowKm: 0, cyclistsBefore: 120, cyclistsAfter: 480, delay: 0.3 },
      { number: 2, name: 'Row 7', lengthKm: 0.667, narrowKm: 0.4, cyclistsBefore: 120, cyclistsAfter: 480, delay: 0.3 },
    ],
    assumptions: [
      { name: 'laneWidth', value: 1.5, unit: 'm', meaning: 'Width of a bike lane', source: 'Default' },
      {
        name: 'driveTime',
        value: -0.078,
        unit: 'per minute',
        meaning: 'Utility of driving time',
        source: 'Borrowed from Chicago',
      },
    ],
    streets: gridTown(),
    zones: [
      { name: 'West', rings: [[0, 0, 0.014, 0, 0.014, 0.03, 0, 0.03, 0, 0]] },
      { name: 'East', rings: [] },
    ],
    attribution: '© The mappers',
  };
}

export function assignment(): AssignReport {
  return {
    kind: 'assign',
    figures: {
      relativeGap: 0,
      objective: 1_286_032.171,
      converged: true,
      rounds: 4,
      totalCost: 1_419_914,
      trips: { inFile: 104_700, assigned: 104_000, withinZone: 650, unserved: 50, unknownZone: 0 },
    },
    links: 914,
    gapByRound: [0.2, 1e-3, 1e-8, 0],
    mostCongested: [
      { from: '120', to: '400', flow: 3562.4, cost: 1.65, freeFlowCost: 0.5 },
      { from: '63', to: '62', flow: 13_602, cost: 3.17, freeFlowCost: 0 },
    ],
  };
}

export function reportOf(body: Report['body']): Report {
  return {
    generated: false,
    warnings: ['Two zones lie beyond the network.'],
    notes: ['Speeds were taken from road classes.'],
    inputs: [{ role: 'network', name: 'streets.geojson', sha256: 'c0ffee00'.repeat(8) }],
    version: '1.2.3',
    seed: 42,
    code: { optimiser: 'c0de' },
    settings: {},
    headline: {},
    scenarios: [],
    body,
  };
}
