import { applyScheme, crossingAt, editedStreets, editsOf, MapEditor, type Scheme } from '@modeshare/city';
import { stressfulTurns, trafficStress, type MotorTraffic, type Turns } from '@modeshare/cycling';
import { headOf, streetOf, type LonLat } from '@modeshare/network';
import { groupByKey } from '@modeshare/numerics';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';
import { ratRuns } from './filters.js';
import { pairedOneWays } from './one-way-pairs.js';
import { arcFlowToday, cheapestWorks, openingOf, trafficToday } from './treatments.js';

/** Crossings are designed for traffic that is higher or lower than today's by this share. */
const TRAFFIC_MARGIN = 0.1;

/** Where works may go. */
export interface Site {
  /** Is built in any case, and so costs a route nothing. */
  required: Scheme;
  /** Streets that must not have any. */
  barred: ReadonlySet<number>;
  /** All of a line, or a point, is within the boundary. */
  isInside(line: LonLat[]): boolean;
}

/** The works that would bring each street and each junction of a city to low stress. A section is built whole or not at all. */
export class Sections {
  /** By section. Crossings join it as routes come to need them. */
  readonly works: Scheme[] = [];
  /** By section with a filter. */
  readonly detourMinutes = new Map<number, number>();
  /** By street: the sections that a route along it needs, or nothing if none can run there. */
  private readonly ofStreet: (number[] | undefined)[];
  private readonly ofJunction = new Map<number, number | undefined>();
  private readonly turns: Turns;
  private readonly isStressful: Uint8Array;
  private readonly editor: MapEditor;

  constructor(
    private readonly model: Model,
    private readonly site: Site,
  ) {
    const { streets, assumed } = model;
    const traffic = trafficToday(model);
    this.turns = simulatorOf(model).cyclists.turns;
    this.editor = new MapEditor(model);
    this.ofStreet = this.withWholeRoundabouts(this.designStreets());
    // A route's own road may be calmed by its works, and a road that it crosses may gain traffic.
    const built = applyScheme(model, [...site.required, ...this.works.flat()]);
    const scaled = (met: MotorTraffic, share: number): MotorTraffic => ({
      ...met,
      vehicles: met.vehicles.map((own) => share * own),
    });
    const crossed = trafficStress(streets, scaled(traffic, 1 + TRAFFIC_MARGIN), assumed);
    const calmed = simulatorOf(model).cyclists.trafficOn(built, model.today.linkFlow);
    const own = trafficStress(built.streets, scaled(calmed, 1 - TRAFFIC_MARGIN), assumed);
    this.isStressful = stressfulTurns(
      model,
      { turns: this.turns, isSignalled: traffic.isSignalled },
      crossed.across,
      own.across,
    );
  }

  /** By street: those that a route along it needs, or nothing if none can run there. */
  on(s: number): number[] | undefined {
    return this.ofStreet[this.model.streets[s].partOf ?? s];
  }

  /** The same for the turn between two arcs, in both directions. */
  between(arc: number, next: number): number[] | undefined {
    const { first, slot } = this.turns;
    if (!this.isStressful[first[arc] + slot[next]] && !this.isStressful[first[next ^ 1] + slot[arc ^ 1]]) return [];
    const node = headOf(this.model.streets, arc);
    if (!this.ofJunction.has(node)) this.designCrossing(node);
    const section = this.ofJunction.get(node);
    return section === undefined ? undefined : [section];
  }

  /** The same for a route, each once. */
  along(arcs: Int32Array): number[] | undefined {
    const all = new Set<number>();
    for (let i = 0; i < arcs.length; i++) {
      const [own, ofTurn] = [this.on(streetOf(arcs[i])), i > 0 ? this.between(arcs[i - 1], arcs[i]) : []];
      if (!own || !ofTurn) return undefined;
      for (const section of ofTurn) all.add(section);
      for (const section of own) all.add(section);
    }
    return [...all];
  }

  private add(works: Scheme): number[] {
    return works.length > 0 ? [this.works.push(works) - 1] : [];
  }

  private designStreets(): (number[] | undefined)[] {
    const { model, site } = this;
    const { streets } = model;
    const required = new Set(editedStreets(site.required));
    const isRidden = streets.map(
      ({ cycling, roadClass, ferry, partOf }) =>
        cycling !== 'none' && roadClass !== 'motorway' && !ferry && partOf === undefined,
    );
    const mayBuild = streets.map(
      ({ line }, s) => isRidden[s] && !required.has(s) && !site.barred.has(s) && site.isInside(line),
    );
    const paired = pairedOneWays(applyScheme(model, site.required).streets);
    const ofRun = new Map<number, number[]>();
    for (const run of ratRuns(
      model,
      [...streets.keys()].filter((s) => mayBuild[s]),
    )) {
      const section = this.add(run.works);
      this.detourMinutes.set(section[0], run.detourMinutes);
      for (const s of run.streets) ofRun.set(s, section);
    }
    return streets.map((_, s) => {
      if (!isRidden[s]) return undefined;
      const { cycling, driving, roundabout } = streets[s];
      if ((required.has(s) || driving === 'none') && cycling !== 'both' && !roundabout && !paired.has(s))
        return undefined;
      if (required.has(s)) return [];
      const run = ofRun.get(s);
      if (run) return [...run, ...this.add(openingOf(model, s))];
      const works = cheapestWorks(model, s);
      return works && (works.length === 0 || mayBuild[s]) ? this.add(works) : undefined;
    });
  }

  /** A route takes one side of a roundabout, and those who ride it the other way take the rest. */
  private withWholeRoundabouts(ofStreet: (number[] | undefined)[]): (number[] | undefined)[] {
    const { streets } = this.model;
    const left = new Set([...streets.keys()].filter((s) => streets[s].roundabout && streets[s].cycling !== 'none'));
    const endsAt = groupByKey(
      [...left].flatMap((s) => [2 * s, 2 * s + 1]),
      (arc) => headOf(streets, arc),
    );
    const whole = [...ofStreet];
    for (const start of left) {
      // A set's loop also visits what is added to it.
      const ring = new Set([start]);
      for (const s of ring)
        for (const arc of [streets[s].from, streets[s].to].flatMap((node) => endsAt.get(node) ?? []))
          ring.add(streetOf(arc));
      const own = [...ring].map((s) => ofStreet[s]);
      for (const s of ring) {
        whole[s] = own.includes(undefined) ? undefined : own.flatMap((sections) => sections ?? []);
        left.delete(s);
      }
    }
    return whole;
  }

  private designCrossing(node: number): void {
    const { model, site, ofJunction } = this;
    const arcFlow = arcFlowToday(model);
    const edits = editsOf(
      crossingAt(this.editor, model.junctions[node].place, (s) => arcFlow[2 * s] + arcFlow[2 * s + 1]),
      'crossing',
    );
    const own = edits.at(0)?.junctions ?? [];
    const mayBuild =
      site.isInside([model.junctions[node].place]) && !edits.some(({ street }) => site.barred.has(street));
    if (own[0] !== node || !mayBuild) return void ofJunction.set(node, undefined);
    const [section] = this.add(edits);
    for (const other of own) if (!ofJunction.has(other)) ofJunction.set(other, section);
  }
}
