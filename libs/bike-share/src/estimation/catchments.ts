import type { Density } from '../space/density.js';
import type { ChoiceSet, Geography } from '../space/geography.js';
import type { Observation } from './observations.js';

/** A choice set, as one of its stations sees it. */
interface View extends ChoiceSet {
  set: number;
  own: number;
  /** For each station of the set, its position among this station's neighbours; −1 for itself. */
  neighbour: Int32Array;
}

/** What is fixed for one value of the parameters. */
export interface SourceWeights {
  /** exp(h(d)), for each walk. */
  walkOdds: Float64Array;
  /** For each window and source. */
  mass: Float64Array[];
}

/** How an observation's predicted use λ moves. */
export interface Slopes {
  use: number;
  ownDelta: number;
  /** With each neighbour's δ. */
  rivals: Float64Array;
  walking: Float64Array;
  /** With each origin's α. */
  origins: Float64Array;
}

/** Adds up a station's use over the sources that consider it (Kabra et al. 2020, §C.1). `expDelta` is exp of each unit's δ. */
export class Catchments {
  /** Of the last `predict`: ∂λ/∂δ. */
  slope = 0;
  private readonly views: View[][];
  private readonly rivalWalk: Int32Array;
  private readonly rivalExpDelta: Float64Array;
  private readonly rivalNeighbour: Int32Array;

  constructor(private readonly geography: Geography) {
    this.views = geography.stations.map(() => []);
    geography.sets.forEach((choiceSet, set) => {
      choiceSet.stations.forEach((station, own) => {
        const neighbour = Int32Array.from(choiceSet.stations, (other) => geography.neighbours[station].indexOf(other));
        this.views[station].push({ ...choiceSet, set, own, neighbour });
      });
    });
    this.rivalWalk = new Int32Array(geography.stations.length);
    this.rivalExpDelta = new Float64Array(geography.stations.length);
    this.rivalNeighbour = new Int32Array(geography.stations.length);
  }

  predict(
    { station, window, rivals }: Observation,
    ownExpDelta: number,
    expDelta: Float64Array,
    { walkOdds, mass: masses }: SourceWeights,
  ): number {
    const { rivalWalk, rivalExpDelta } = this;
    const mass = masses[window];
    let use = 0;
    let slope = 0;
    for (const view of this.views[station]) {
      const present = this.listRivals(view, rivals, expDelta);
      const { end, own } = view;
      const width = view.stations.length;
      for (let i = view.first, at = view.firstWalk; i < end; i++, at += width) {
        const mine = ownExpDelta * walkOdds[at + own];
        let all = 1 + mine;
        for (let j = 0; j < present; j++) all += rivalExpDelta[j] * walkOdds[at + rivalWalk[j]];
        const share = mine / all;
        const trips = mass[i] * share;
        use += trips;
        slope += trips - trips * share;
      }
    }
    this.slope = slope;
    return use;
  }

  differentiate(
    { station, window, rivals }: Observation,
    ownExpDelta: number,
    expDelta: Float64Array,
    { walkOdds, mass: masses }: SourceWeights,
    terms: Float64Array[],
    density: Density,
  ): Slopes {
    const { rivalWalk, rivalExpDelta, rivalNeighbour } = this;
    const { kind, size, people, categories } = this.geography;
    const mass = masses[window];
    const byRival = new Float64Array(rivals.length);
    const walking = new Float64Array(terms.length);
    const byKind = new Float64Array(1 + categories.length);
    const rivalShare = new Float64Array(rivals.length);
    let [use, ownDelta, residents, availability] = [0, 0, 0, 0];
    for (const view of this.views[station]) {
      const present = this.listRivals(view, rivals, expDelta);
      const { end, own } = view;
      const width = view.stations.length;
      const cellsBefore = byKind[0];
      for (let i = view.first, at = view.firstWalk; i < end; i++, at += width) {
        const mine = ownExpDelta * walkOdds[at + own];
        let all = 1 + mine;
        for (let j = 0; j < present; j++) all += rivalShare[j] = rivalExpDelta[j] * walkOdds[at + rivalWalk[j]];
        const inverse = 1 / all;
        const share = mine * inverse;
        const trips = mass[i] * share;
        use += trips;
        ownDelta += trips - trips * share;
        byKind[kind[i]] += share * size[i];
        residents += share * people[i];
        for (let j = 0; j < present; j++) byRival[rivalNeighbour[j]] -= trips * (rivalShare[j] *= inverse);
        for (let k = 0; k < terms.length; k++) {
          const term = terms[k];
          let relative = term[at + own] * (1 - share);
          for (let j = 0; j < present; j++) relative -= rivalShare[j] * term[at + rivalWalk[j]];
          walking[k] += trips * relative;
        }
      }
      availability += (byKind[0] - cellsBefore) * density.nearby[window][view.set];
    }
    const named = { area: byKind[0], availability, people: residents };
    const origins = Float64Array.from(density.origins, ({ from, during }) =>
      during[window] ? (typeof from === 'number' ? byKind[from] : named[from]) : 0,
    );
    return { use, ownDelta, rivals: byRival, walking, origins };
  }

  /** Lists the set's other stations that are in stock, and says how many there are. */
  private listRivals({ neighbour }: View, rivals: Int32Array, expDelta: Float64Array): number {
    let present = 0;
    for (let j = 0; j < neighbour.length; j++) {
      if (neighbour[j] < 0 || rivals[neighbour[j]] < 0) continue;
      this.rivalWalk[present] = j;
      this.rivalNeighbour[present] = neighbour[j];
      this.rivalExpDelta[present++] = expDelta[rivals[neighbour[j]]];
    }
    return present;
  }
}
