import type { MappedRoute, PlanReport } from '@modeshare/contracts';
import { plan } from './reports.js';

const [BLOCK_DEGREES, BLOCK_KM] = [0.003, 0.3336];

type Section = MappedRoute['sections'][number];

/** Its line is in blocks of the grid town. */
function section(name: string, treatment: string, blocks: number[], more: Partial<Section> = {}): Section {
  const [x, y, toX = x, toY = y] = blocks;
  const lengthKm = BLOCK_KM * Math.hypot(toX - x, toY - y);
  return { name, treatment, lengthKm, cost: 0, line: blocks.map((block) => block * BLOCK_DEGREES), ...more };
}

/**
 * Route 1 is the grid town's middle row. Route 2 comes from the west along row 3's old lane, goes north by quiet and calmed streets,
 * shares a block of route 1 on the way, and ends on row 7.
 */
export function routesPlan(): PlanReport {
  const body = plan();
  const { streets } = body;
  const along = (name: string, from: number, to: number) =>
    [...streets.name.keys()].filter((s) => streets.name[s] === name).slice(from, to);
  const light = {
    separation: 'light',
    widthLeftM: 5.5,
    widthSource: 'assumed',
    roomFrom: [],
  } satisfies Partial<Section>;
  const first = [
    section('Row 5', 'track', [0, 5, 6, 5], { ...light, cost: 1_480_000 }),
    section('Column 6', 'crossing', [6, 5], { cost: 240_000 }),
    section('Row 5', 'track', [6, 5, 10, 5], {
      ...{ separation: 'kerb', widthLeftM: 6.1, widthSource: 'measured', cost: 1_930_000 },
      ...{ roomFrom: ['traffic-lane', 'parking', 'kerbs'], wideningM: 1.2, parkingSpacesLost: 41 },
    }),
  ];
  const second = [
    section('Row 3', 'existing', [0, 3, 3, 3]),
    section('Column 3', 'quiet-street', [3, 3, 3, 5]),
    section('Row 5', 'track', [3, 5, 2, 5], { ...light, sharedWith: 1 }),
    section('Column 2', 'speed-limit', [2, 5, 2, 7], { cost: 10_000 }),
    section('Column 2', 'filter', [2, 6], { cost: 25_000 }),
    section('Row 7', 'track', [2, 7, 0, 7], { ...light, cost: 495_000 }),
  ];
  const lineOf = (sections: Section[]) => sections.flatMap(({ line }) => (line.length > 2 ? line : []));
  const common = { lengthKm: 3.336, cyclistsBefore: 120, cyclistsAfter: 480, delay: 0.3 };
  const routes: MappedRoute[] = [
    {
      ...{ ...common, number: 1, name: 'West – East', phase: 1, newLaneKm: 3.336, cost: 3_650_000, stress: 1 },
      ...{ crossings: 1, filters: 0, parkingSpacesLost: 41, assumedWidthKm: 2.002, joins: [2], joinsExisting: false },
      ...{ without: { cyclistsLost: 210, worstDelay: 0.01 }, chosen: 1, isCloseCall: false },
      ...{ sections: first, line: lineOf(first), streets: along('Row 5', 0, 10) },
    },
    {
      ...{ ...common, number: 2, name: 'Old Lane – Hilltop', phase: 2, newLaneKm: 0.667, cost: 530_000, stress: 2 },
      ...{ crossings: 0, filters: 1, parkingSpacesLost: 0, assumedWidthKm: 0.667, joins: [1], joinsExisting: true },
      ...{ chosen: 0.4, isCloseCall: true, sections: second, line: lineOf(second) },
      streets: [
        ...[...along('Row 3', 0, 3), ...along('Column 3', 3, 5), ...along('Row 5', 2, 3)],
        ...[...along('Column 2', 5, 7), ...along('Row 7', 0, 2)],
      ],
    },
  ];
  const [own, larger] = body.frontier!.map((point) => ({
    ...point,
    plan: { ...point.plan!, worstDelayMinutes: 1.24 },
  }));
  const practices = [
    { ...own.plan, method: 'potential' as const, newCyclists: 180, keepsLimits: true },
    { ...own.plan, method: 'geometric' as const, newCyclists: 90, keepsLimits: false },
  ];
  const treatments = [
    { treatment: 'track', lengthKm: 4.003 },
    { treatment: 'crossing', places: 1 },
  ];
  return {
    ...body,
    routes,
    figures: { ...body.figures, narrowKm: 0, worstDelayMinutes: 1.24, treatments },
    limits: { ...body.limits!, currency: '£', cost: 4_180_000, spentKm: 4.5 },
    frontier: [{ ...own, practices }, larger],
    phases: routes.map(({ name }) => ({ ...own.plan, corridors: [name] })),
  };
}

/** With other caps on any journey's delay, or none. The frontier has a point for each, at one budget if there are several. */
export function withCaps(...caps: { maxDelayMinutes?: number }[]): PlanReport {
  const body = routesPlan();
  const points = caps.length > 1 ? caps.map(() => body.frontier![0]) : body.frontier!;
  return {
    ...body,
    limits: { ...body.limits!, maxDelay: undefined, ...caps[0] },
    frontier: points.map((point, k) => ({ ...point, maxDelay: undefined, ...caps[k % caps.length] })),
  };
}
