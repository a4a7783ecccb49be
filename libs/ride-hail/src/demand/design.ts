import { Unit, type SparseModel } from '@modeshare/econometrics';
import { dummyColumns } from './dummy-columns.js';
import type { ServiceDifferences } from './service-differences.js';
import { namesOf, termsByKind, type Terms } from './terms.js';

export const REGRESSORS = ['luxury', 'capacity', 'rain'];
export const INSTRUMENTS = ['arrivalSurge', 'dropOffs'];
export const ENDOGENOUS = ['price', 'wait'];
export const EFFECTS = 7;
/** Those of a district by block, which have most of the dummies. */
export const BY_BLOCK = [3, 5];
/** With fewer zones or days than this, clustering by each would rest on too few. */
export const ENOUGH_CLUSTERS = 20;

/** Lays a market out as rows of equation 3, one for each service that is compared with the reference. */
export class Design {
  readonly unit: Unit;
  readonly levels: number;
  /** Where each effect's dummies begin. */
  readonly starts: number[];
  private readonly days: number;
  private readonly byKind: number[][];
  /** Of the market in hand: positions in the terms' `endings`. */
  private own: number[] = [];

  constructor(
    private readonly pairs: ServiceDifferences,
    private readonly terms: Terms,
  ) {
    const { zones, districts, boroughs, areas, services, blocks: named } = pairs.markets.definition;
    const blocks = named.names.length;
    // The paper's six (§5.1), and the cell itself, since a taxi's unknown wait enters with the cell's coefficient.
    const sizes = [
      zones.length,
      districts,
      48,
      districts * blocks,
      districts * boroughs.length,
      districts * blocks,
      areas.length * blocks,
    ];
    ({ levels: this.levels, starts: this.starts } = dummyColumns(sizes));
    this.unit = new Unit(services.length, EFFECTS + REGRESSORS.length + 13);
    this.days = 7 * pairs.markets.panels.length;
    this.byKind = termsByKind(terms);
  }

  /** `scan` visits the markets, having laid out each. `spread` is how many zones and days they have. */
  modelOf(scan: SparseModel['scan'], spread: { zones: number; days: number }): SparseModel {
    return {
      levels: this.levels,
      regressors: REGRESSORS,
      instruments: namesOf(this.terms, ...INSTRUMENTS),
      endogenous: namesOf(this.terms, ...ENDOGENOUS),
      scan,
      ...(isTwoWay(spread) && { clustersOf: (cell) => [Math.floor(cell / this.days), cell % this.days] }),
    };
  }

  /** Starts on the market at the cursor. */
  begin(): void {
    const { unit, starts, terms, levels } = this;
    const { zone, district, hour, block, day, kind } = this.pairs.cursor;
    const { zones, destinations, districtOf, boroughs, blocks } = this.pairs.markets.definition;
    const { columns } = unit;
    const [from, count] = [districtOf[zone], blocks.names.length];
    const cell = zones[zone].area * count + block;
    columns[0] = zone;
    columns[1] = starts[1] + district;
    columns[2] = starts[2] + (hour % 24) + (hour >= 120 ? 24 : 0);
    columns[3] = starts[3] + from * count + block;
    columns[4] = starts[4] + from * boroughs.length + destinations[district].borough;
    columns[5] = starts[5] + district * count + block;
    columns[6] = starts[6] + cell;

    const own = (this.own = this.byKind[kind]);
    let width = starts.length;
    for (let j = 0; j < REGRESSORS.length; j++) columns[width++] = levels + j;
    for (let part = 0; part < 4; part++)
      for (let k = 0; k < own.length; k++)
        columns[width++] = levels + REGRESSORS.length + part * terms.endings.length + own[k];
    columns[width++] = levels + REGRESSORS.length + 4 * terms.endings.length;
    unit.width = width;
    unit.rows = 0;
    unit.cell = zone * this.days + day;
  }

  addRow(service: number, outcome: number): void {
    const { unit, pairs, own } = this;
    const { definition, competitors } = pairs.markets;
    const { values } = unit;
    const minutes = pairs.cursor.minutes || 0;
    let at = unit.rows++ * unit.width;
    for (let effect = 0; effect < this.starts.length; effect++) values[at++] = 1;
    values[at++] =
      minutes * (Number(definition.isLuxury[competitors.reference]) - Number(definition.isLuxury[service]));
    values[at++] = minutes * (Number(definition.isLarge[competitors.reference]) - Number(definition.isLarge[service]));
    values[at++] = Number(pairs.cursor.isRaining);
    for (let k = 0; k < own.length; k++) {
      values[at + k] = pairs.priceInstrument(service);
      values[at + own.length + k] = pairs.waitInstrument(service);
      values[at + 2 * own.length + k] = pairs.price(service);
      values[at + 3 * own.length + k] = pairs.wait(service);
    }
    values[at + 4 * own.length] = outcome;
  }
}

export function isTwoWay({ zones, days }: { zones: number; days: number }): boolean {
  return Math.min(zones, days) >= ENOUGH_CLUSTERS;
}
