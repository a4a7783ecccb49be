import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PlanSummary } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { sum } from '@modeshare/numerics';
import Papa from 'papaparse';
import { inScratchFolder, modeshare, type Options, type Row } from './measure.js';

const CITIES = {
  bristol: { network: 'bristol.osm.pbf', ends: ['msoa1', 'msoa2'], budget: '25km' },
  'isle-of-wight': { network: 'roads.geojson', ends: ['geo_code1', 'geo_code2'], budget: '£10m' },
};
/** Each scenario's column in od.csv, and in the Propensity to Cycle Tool's own file. */
const SCENARIOS = {
  potential_government_target: 'govtarget_slc',
  potential_go_dutch: 'dutch_slc',
  potential_ebike: 'ebike_slc',
};

type Rows = Record<string, string>[];

const rowsOf = (path: string): Rows =>
  Papa.parse<Rows[number]>(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;

/** Two cities' plans for cyclists and for net benefit, with their hills; and their potential beside the published one. */
export function* appraisal({ data }: Options): Iterable<Row> {
  for (const [city, { network, ends, budget }] of Object.entries(CITIES)) {
    const path = (name: string): string => join(data, 'cities', city, name);
    const files = Object.entries({ network, zones: 'zones.geojson', od: 'od.csv', elevations: 'dem.tif' });
    const plan = ['plan', ...files.flatMap(([flag, name]) => [`--${flag}`, path(name)]), '--budget', budget];
    yield* inScratchFolder((folder) => {
      const rows = ['cyclists', 'net-benefit'].map((objective) => ({
        work: `${city}, ${budget}, for ${objective}`,
        measured: described(modeshare<PlanSummary>(folder, [...plan, '--objective', objective]).summary),
      }));
      const measured = againstPublished(rowsOf(join(folder, 'out/od.csv')), rowsOf(path('pct_routes.csv')), ends);
      return [...rows, { work: `${city}, potential over the published one`, measured }];
    });
  }
}

function described({ before, after, appraisal: own }: PlanSummary): string {
  if (!own?.bcrRange) return 'nothing is built';
  const millions = (amount: number): string => (amount / 1e6).toFixed(1);
  const kinds = Object.entries(own.benefits).map(([kind, amount]) => `${kind} ${millions(amount)}`);
  return (
    `${count(after.cyclists - before.cyclists)} cyclists; ratio ${own.bcr?.toFixed(1)} (${own.bcrRange.lower.toFixed(1)} to ${own.bcrRange.upper.toFixed(1)}); ` +
    `in millions, net ${millions(own.netPresentValue)}, costs ${millions(own.presentCosts)}, ${kinds.join(', ')}`
  );
}

/** Over the pairs of zones for which both files have the same commuters, both ways. */
function againstPublished(own: Rows, published: Rows, [one, other]: string[]): string {
  const byPair = new Map(own.map((row) => [`${row['origin']} ${row['destination']}`, row]));
  const bothWays = (row: Rows[number], column: string): number =>
    sum(
      [`${row[one]} ${row[other]}`, `${row[other]} ${row[one]}`].map((pair) => Number(byPair.get(pair)?.[column] ?? 0)),
    );
  const shared = published.filter(
    (row) => bothWays(row, 'trips') === Number(row['all']) && bothWays(row, 'potential_go_dutch') > 0,
  );
  const ratios = Object.entries(SCENARIOS).map(([ours, theirs]) => {
    const ratio = sum(shared.map((row) => bothWays(row, ours))) / sum(shared.map((row) => Number(row[theirs])));
    return `${theirs} ${percent(ratio - 1)}`;
  });
  return `${shared.length} pairs: ${ratios.join(', ')}`;
}
