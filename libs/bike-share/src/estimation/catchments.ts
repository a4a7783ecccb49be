import type { Density } from '../space/density.js';
import type { Geography } from '../space/geography.js';
import type { Nest } from '../space/nest.js';
import type { Observation } from './observations.js';

/** The sources that consider a station. Each array has a value for each of them. */
interface Catchment {
  sources: Int32Array;
  sets: Int32Array;
  /** To the station itself. */
  walks: Int32Array;
  /** For each neighbour, the sources that consider it too, by their position here, and their walks to it. */
  shared: { positions: Int32Array; walks: Int32Array }[];
}

/** What is fixed for one value of the parameters. */
export interface SourceWeights {
  /** exp(h(d) / λ), for each walk. */
  walkOdds: Float64Array;
  /** For each window and source. */
  mass: Float64Array[];
}

/** How an observation's predicted use moves. */
export interface Slopes {
  use: number;
  ownDelta: number;
  /** With each neighbour's δ. */
  rivals: Float64Array;
  walking: Float64Array;
  /** With each origin's α. */
  origins: Float64Array;
}

export function catchmentsOf({ stations, sets, neighbours, isInReach }: Geography): Catchment[] {
  const setsOf = stations.map((): number[] => []);
  sets.forEach((one, set) => one.stations.forEach((s) => setsOf[s].push(set)));
  return setsOf.map((ownSets, station) => {
    const [sources, ofSource, walks]: number[][] = [[], [], []];
    const shared = neighbours[station].map((): number[][] => [[], []]);
    for (const set of ownSets) {
      const { first, end, firstWalk, stations: members } = sets[set];
      const own = members.indexOf(station);
      const others = members.map((other) => neighbours[station].indexOf(other));
      for (let i = first, at = firstWalk; i < end; i++, at += members.length) {
        if (!isInReach[at + own]) continue;
        for (let j = 0; j < others.length; j++) {
          if (others[j] < 0 || !isInReach[at + j]) continue;
          shared[others[j]][0].push(sources.length);
          shared[others[j]][1].push(at + j);
        }
        sources.push(i);
        ofSource.push(set);
        walks.push(at + own);
      }
    }
    return {
      sources: new Int32Array(sources),
      sets: new Int32Array(ofSource),
      walks: new Int32Array(walks),
      shared: shared.map(([positions, theirs]) => ({
        positions: new Int32Array(positions),
        walks: new Int32Array(theirs),
      })),
    };
  });
}

/** Adds up a station's use over the sources that consider it (Kabra et al. 2020, §C.1). `expDelta` is exp(δ / λ) of each unit. */
export class UsePredictor {
  /** Of the last `predict`: how use moves with δ. */
  slope = 0;
  /** By position in the catchment: the odds of the neighbours that are in stock in all of a unit's states, and in one. */
  private readonly common: Float64Array;
  private readonly others: Float64Array;
  private readonly pressure: Float64Array;
  /** The neighbours that are in stock in only some of those states. */
  private varying: number[] = [];

  constructor(
    private readonly geography: Geography,
    private readonly catchments: Catchment[],
    private readonly nest: Nest,
  ) {
    const largest = catchments.reduce((most, { sources }) => Math.max(most, sources.length), 0);
    [this.common, this.others, this.pressure] = [0, 1, 2].map(() => new Float64Array(largest));
  }

  /** Does the work that some states of one unit share. `predict` then takes any of them. */
  turnTo(states: Observation[], expDelta: Float64Array, { walkOdds }: SourceWeights): void {
    const [first] = states;
    this.common.fill(0, 0, this.catchments[first.station].sources.length);
    this.varying = [];
    for (let n = 0; n < first.rivals.length; n++) {
      let stocked = 0;
      for (const { rivals } of states) if (rivals[n] >= 0) stocked++;
      if (stocked === states.length) this.addRival(this.common, first, n, expDelta, walkOdds);
      else if (stocked > 0) this.varying.push(n);
    }
  }

  predict(state: Observation, ownExpDelta: number, expDelta: Float64Array, weights: SourceWeights): number {
    const { others, nest } = this;
    const { sources, walks } = this.catchments[state.station];
    const { walkOdds } = weights;
    const mass = weights.mass[state.window];
    others.set(this.common.subarray(0, sources.length));
    for (const n of this.varying) if (state.rivals[n] >= 0) this.addRival(others, state, n, expDelta, walkOdds);
    let use = 0;
    let slope = 0;
    for (let c = 0; c < sources.length; c++) {
      const mine = ownExpDelta * walkOdds[walks[c]];
      const total = mine + others[c];
      const power = nest.power(total);
      const part = mine / (total * (1 + power));
      const trips = mass[sources[c]] * power * part;
      use += trips;
      slope += trips * (1 + part * (nest.nesting - 1 - power));
    }
    this.slope = slope / nest.nesting;
    return use;
  }

  differentiate(
    state: Observation,
    ownExpDelta: number,
    expDelta: Float64Array,
    weights: SourceWeights,
    terms: Float64Array[],
    density: Density,
  ): Slopes {
    const { common, pressure, nest } = this;
    const { nesting } = nest;
    const { kind, size, people, categories } = this.geography;
    const { window, rivals, presence } = state;
    const { sources, sets, walks, shared } = this.catchments[state.station];
    const { walkOdds } = weights;
    const [mass, nearby] = [weights.mass[window], density.nearby[window]];
    const byRival = new Float64Array(rivals.length);
    const walking = new Float64Array(terms.length);
    const byKind = new Float64Array(1 + categories.length);
    let [use, ownDelta, residents, availability] = [0, 0, 0, 0];
    this.turnTo([state], expDelta, weights);
    for (let c = 0; c < sources.length; c++) {
      const i = sources[c];
      const mine = ownExpDelta * walkOdds[walks[c]];
      const total = mine + common[c];
      const power = nest.power(total);
      const inverse = 1 / (total * (1 + power));
      const share = mine * power * inverse;
      const trips = mass[i] * share;
      // How these trips move with the total odds.
      pressure[c] = (trips * inverse * (nesting - 1 - power)) / nesting;
      const slope = trips / nesting + pressure[c] * mine;
      use += trips;
      ownDelta += slope;
      for (let k = 0; k < terms.length; k++) walking[k] += slope * terms[k][walks[c]];
      byKind[kind[i]] += share * size[i];
      residents += share * people[i];
      if (kind[i] === 0) availability += share * size[i] * nearby[sets[c]];
    }
    for (let n = 0; n < rivals.length; n++) {
      if (rivals[n] < 0) continue;
      const { positions, walks: theirs } = shared[n];
      const pull = expDelta[rivals[n]] * (presence?.[n] ?? 1);
      for (let k = 0; k < terms.length; k++) {
        const term = terms[k];
        let plain = 0;
        let weighted = 0;
        for (let c = 0; c < positions.length; c++) {
          const slope = pressure[positions[c]] * walkOdds[theirs[c]];
          plain += slope;
          weighted += slope * term[theirs[c]];
        }
        byRival[n] = pull * plain;
        walking[k] += pull * weighted;
      }
    }
    const named = { area: byKind[0], availability, people: residents };
    const origins = new Float64Array(density.origins.length);
    density.origins.forEach(({ from, during }, o) => {
      if (during[window]) origins[o] = typeof from === 'number' ? byKind[from] : named[from];
    });
    return { use, ownDelta, rivals: byRival, walking, origins };
  }

  private addRival(
    totals: Float64Array,
    { station, rivals, presence }: Observation,
    n: number,
    expDelta: Float64Array,
    walkOdds: Float64Array,
  ): void {
    const { positions, walks } = this.catchments[station].shared[n];
    const pull = expDelta[rivals[n]] * (presence?.[n] ?? 1);
    for (let c = 0; c < positions.length; c++) totals[positions[c]] += pull * walkOdds[walks[c]];
  }
}
