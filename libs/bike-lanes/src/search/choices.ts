import { groupBy, membersOf, packGroups, type Groups } from '@modeshare/network';
import { budgetAKm } from '../design/costs.js';
import type { Model } from '../model/model.js';
import type { Candidates } from '../problem/candidates.js';
import { areJoined } from '../routes/existing-network.js';
import type { Selection } from './search-candidates.js';

/** Of the annealing: so many for each choice, but no more than so many for each route of a plan, or in all. */
const MOVES = { choice: 20, route: 460, most: 6000 };
/** Each proposal after the first has this share of those, and at least so many. */
const LATER_MOVES = { share: 0.2, least: 500 };

/** Of the cost of a route's works, no less than this share must be its own. */
const OWN_SHARE = 1 / 3;

/** What a plan is put together from: routes, which share units and must join up; or else each unit by itself. */
export class Choices {
  readonly count: number;
  /** By unit. */
  readonly costs: Float64Array;
  /** By choice, its units; and by unit, its choices. */
  readonly units: Groups;
  readonly ofUnit: Groups;
  /** By choice. A link between two parts of the existing network needs only its share. */
  readonly leastOwn: Float64Array;
  private readonly places?: { ofRoute: Groups; routesAt: Groups };
  private readonly meetExisting: Set<number>;
  private readonly met: Uint8Array[] = [];

  constructor(
    {
      units,
      routes,
    }: {
      units: { cost: number }[];
      routes?: { units: ArrayLike<number>; places?: Int32Array; isLink?: boolean; meetsExisting?: boolean }[];
    },
    /** How many a plan may have. */
    readonly most = Infinity,
    /** What a route must spend on works of its own. */
    leastOwn = 0,
  ) {
    this.meetExisting = new Set(routes?.flatMap(({ meetsExisting }, r) => (meetsExisting ? r : [])));
    this.costs = Float64Array.from(units, ({ cost }) => cost);
    this.units = packGroups(routes?.map((route) => route.units) ?? units.map((_, unit) => [unit]));
    this.count = this.units.first.length - 1;
    this.leastOwn = this.totals(this.costs).map((all, c) =>
      leastOwn === 0 ? 0 : Math.max(routes?.[c].isLink ? 0 : leastOwn, OWN_SHARE * all),
    );
    this.ofUnit = transposed(this.units, units.length);
    if (!routes?.some(({ places }) => places)) return;
    const ofRoute = packGroups(routes.map(({ places = [] }) => places));
    this.places = {
      ofRoute,
      routesAt: transposed(ofRoute, ofRoute.members.reduce((last, place) => Math.max(last, place), 0) + 1),
    };
  }

  /** By choice: 1 if it joins this one. */
  meeting(choice: number): Uint8Array {
    const { places, met } = this;
    if (!places) return (met[0] ??= new Uint8Array(this.count).fill(1));
    if (met[choice]) return met[choice];
    const meets = (met[choice] = new Uint8Array(this.count));
    const { first, members } = places.routesAt;
    for (const place of membersOf(places.ofRoute, choice))
      for (let i = first[place]; i < first[place + 1]; i++) meets[members[i]] = 1;
    return meets;
  }

  areJoined(chosen: readonly number[]): boolean {
    return !this.places || areJoined(chosen, (one, other) => this.meeting(one)[other] === 1);
  }

  /** They meet no part of the existing network, though some others do. */
  standApart(chosen: readonly number[]): boolean {
    return this.meetExisting.size > 0 && !chosen.some((choice) => this.meetExisting.has(choice));
  }

  selectionOf(chosen: readonly number[]): Selection {
    const selection = new Uint8Array(this.costs.length);
    for (const choice of chosen) for (const unit of membersOf(this.units, choice)) selection[unit] = 1;
    return selection;
  }

  /** By choice: the sum of a value over its units. */
  totals(ofUnit: ArrayLike<number>): Float64Array {
    const { first, members } = this.units;
    const totals = new Float64Array(this.count);
    for (let c = 0; c < this.count; c++) for (let i = first[c]; i < first[c + 1]; i++) totals[c] += ofUnit[members[i]];
    return totals;
  }
}

/** A plan of routes has few of them, and each adds enough to deserve a name. */
export function choicesOf(model: Model, candidates: Candidates, budget: number): Choices {
  const trackKm = budget / budgetAKm(model, candidates.prices);
  if (!candidates.routes) return new Choices(candidates);
  const { routeWorksKm, minCorridorM } = model.assumed;
  const leastOwnKm = Math.min(minCorridorM / 2000, trackKm / 10);
  return new Choices(
    candidates,
    Math.max(3, 1 + Math.floor(trackKm / routeWorksKm)),
    leastOwnKm * budgetAKm(model, candidates.prices),
  );
}

/** A longer search makes more trials, so each later proposal stays as long. */
export function movesFor(choices: Choices, effort = 1): { first: number; later: number } {
  const usual = Math.min(MOVES.choice * choices.count, MOVES.route * choices.most, MOVES.most);
  return {
    first: Math.ceil(effort * usual),
    later: Math.min(usual, Math.max(LATER_MOVES.least, LATER_MOVES.share * usual)),
  };
}

/** For each member, the groups that have it. */
function transposed({ first, members }: Groups, memberCount: number): Groups {
  const groupOf = new Int32Array(members.length);
  for (let g = 0; g + 1 < first.length; g++) groupOf.fill(g, first[g], first[g + 1]);
  const byMember = groupBy(members, memberCount);
  return { first: byMember.first, members: byMember.members.map((position) => groupOf[position]) };
}
