import { ZoneFinder, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import type { LandUse } from './activity.js';
import { PUPILS_A_RESIDENT } from './from-streets.js';
import { NEIGHBOURHOOD_M, sumsWithin, type Frontage } from './frontage.js';

/** What is farther than this from any junction is not on the network. */
export const REACH_M = 500;
/** Few who live in a town are farther from a school, so one that the map lacks is taken to be there. */
const SCHOOL_M = 2000;

/** Adds up amounts at the junction nearest to each. */
function atJunctions<Item>(
  { places, index }: Frontage,
  items: Iterable<Item>,
  placeOf: (item: Item) => LonLat,
  amountOf: (item: Item) => number,
): Float64Array {
  const totals = new Float64Array(places.length);
  for (const item of items) {
    const amount = amountOf(item);
    if (amount > 0) for (const nearest of index.near(placeOf(item), REACH_M, 1)) totals[nearest] += amount;
  }
  return totals;
}

/** What a map's buildings and land use show at each junction. Where it has few of them, the streets' estimate stands in. */
export class MappedActivity {
  /** By junction: the share of the streets in its neighbourhood that have a building. */
  private readonly coverage: Float64Array;

  constructor(
    private readonly frontage: Frontage,
    private readonly landUse: LandUse,
  ) {
    const { places, homesM, workM } = frontage;
    const buildings = this.ofBuildings(() => 1);
    const metres = homesM.map((own, i) => own + workM[i]);
    const built = metres.map((own, i) => (buildings[i] > 0 ? own : 0));
    const [near, builtNear] = [metres, built].map((values) => sumsWithin(places, values, NEIGHBOURHOOD_M));
    this.coverage = near.map((all, i) => (all > 0 ? builtNear[i] / all : 0));
  }

  /** Each of these gives an amount for every junction, and the total that came from the map. */
  residents(ofStreets: Float64Array): [Float64Array, number] {
    const { buildings, workLand } = this.landUse;
    const mapped = this.ofBuildings((b) => buildings.residents[b]);
    const land = new ZoneFinder(workLand.map(({ rings }) => ({ rings })));
    const unmapped = (i: number): number => (land.zoneAt(...this.frontage.places[i]) < 0 ? 1 - this.coverage[i] : 0);
    return [mapped.map((own, i) => own + ofStreets[i] * unmapped(i)), sum(mapped)];
  }

  /** Many buildings are mapped with no use, so the streets also make up any shortfall in the city's total. */
  jobs(ofStreets: Float64Array): [Float64Array, number] {
    const { frontage, coverage } = this;
    const { buildings, workplaces, workLand } = this.landUse;
    const jobsOf = ({ jobs }: { jobs: number }): number => jobs;
    const atPoints = atJunctions(frontage, workplaces, ({ place }) => place, jobsOf);
    const onLand = atJunctions(frontage, workLand, ({ centre }) => centre, jobsOf);
    const mapped = this.ofBuildings((b) => buildings.jobs[b]).map(
      (own, i) => own + atPoints[i] + onLand[i] * (1 - coverage[i]),
    );
    const shortfall = 1 - sum(mapped) / (sum(ofStreets) || 1);
    return [mapped.map((own, i) => own + ofStreets[i] * Math.max(shortfall, 1 - coverage[i])), sum(mapped)];
  }

  schools(residents: Float64Array): [Float64Array, number] {
    const mapped = atJunctions(
      this.frontage,
      this.landUse.schools,
      ({ place }) => place,
      ({ pupils }) => pupils,
    );
    const near = sumsWithin(this.frontage.places, mapped, SCHOOL_M);
    return [mapped.map((own, i) => (near[i] > 0 ? own : PUPILS_A_RESIDENT * residents[i])), sum(mapped)];
  }

  private ofBuildings(amountOf: (building: number) => number): Float64Array {
    const { lon, lat } = this.landUse.buildings;
    return atJunctions(this.frontage, lon.keys(), (b) => [lon[b], lat[b]], amountOf);
  }
}
