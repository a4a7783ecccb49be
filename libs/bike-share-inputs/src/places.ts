import type { Place } from '@modeshare/bike-share';
import { count } from '@modeshare/diagnostics';
import {
  grouped,
  quote,
  Sieve,
  Tally,
  type Findings,
  type InputFile,
  type Reading,
  type ReadOptions,
} from '@modeshare/files';
import { readSource, rowsOf, type OsmExtract, type Source, type Tags } from '@modeshare/formats';
import { centroid, demandLocation, placeOf, rowShapes, withLocation, type Rows } from '@modeshare/geo';
import { distanceM, type LonLat } from '@modeshare/network';
import { chosenHeader, headerKey, readColumns, type Roles } from '@modeshare/tables';
import { categoryOfTags, OSM_KEYS, transitCategory } from './categories.js';
import { PLACE_ROLES } from './roles.js';

/** The platforms of a large interchange lie this far apart. */
const ONE_STATION_M = 500;

interface Entry {
  place: LonLat | undefined;
  category: string | undefined;
  name: string;
  weight: number;
}

type Named = Place & { name: string };

function entriesOfExtract(extract: OsmExtract): Entry[] {
  const locate = extract.locator();
  return extract.places.map(({ tags, nodes }) => {
    const points = nodes.map(locate).filter((point) => point !== undefined);
    const kind = nodes.length > 3 && nodes[0] === nodes.at(-1) && points.length === nodes.length ? 'area' : 'point';
    const place = points.length > 0 ? centroid({ kind, parts: [points], holes: [] }) : undefined;
    return { place, category: categoryOfTags(tags), name: tags.get('name') ?? '', weight: 1 };
  });
}

async function entriesOfRows(source: Rows, options: ReadOptions, findings: Findings): Promise<Entry[]> {
  demandLocation(source, 'place', options, findings);
  const { headers } = source.table;
  // Exports from OpenStreetMap have a column for each key.
  const hasOwn = chosenHeader('place-category', options) || headers.some((header) => /category/i.test(header));
  const keys = hasOwn ? [] : OSM_KEYS.filter((key) => headers.includes(key));
  const isTagged = keys.some((key) => key !== 'station');
  const roles: Roles = withLocation(PLACE_ROLES, source, 'place', options);
  if (isTagged) delete roles['place-category'];
  for (const key of isTagged ? keys : []) roles[key] = { type: 'text', aliases: [] };
  const data = await readColumns(source.table, roles, options, findings);
  const shapes = await rowShapes(source, data, 'place', options, findings);

  const words = findings.file.replace(/\..*/, '').split(/[^\p{L}]+/u);
  const usual = words.map(transitCategory).find(Boolean) ?? 'place';
  if (!isTagged && !data.has('place-category')) {
    const remedy = 'To change that, give --column place-category=HEADER.';
    findings.note('place-category', `it has no column of categories, so each row is a ${quote(usual)}. ${remedy}`);
  }
  const [written, names, weights] = [
    data.text('place-category'),
    data.text('place-name'),
    data.numbers('place-weight'),
  ];
  const tagColumns = keys.map(data.text);
  const tagsOf = (row: number): Tags => new Map(keys.map((key, i) => [key, tagColumns[i][row]]));
  return shapes.map((shape, row) => ({
    place: placeOf(shape),
    category: isTagged
      ? categoryOfTags(tagsOf(row))
      : (transitCategory(written[row]) ?? (written[row].toLowerCase() || usual)),
    name: names[row],
    weight: Number.isNaN(weights[row]) ? 1 : weights[row],
  }));
}

/** One place for a stop that stands once for each line or platform: those of one name that are near each other. */
function joinStops(places: Named[]): Place[] {
  let unique = 0;
  const keyOf = ({ category, name }: Named): string | number =>
    transitCategory(category) && headerKey(name) ? `${category} ${headerKey(name)}` : unique++;
  return grouped(places, keyOf).flatMap((namesakes) => {
    const stops: Named[][] = [];
    for (const one of namesakes) {
      const stop = stops.find(([first]) => distanceM(first.place, one.place) <= ONE_STATION_M);
      if (stop) stop.push(one);
      else stops.push([one]);
    }
    return stops.map((stop) => ({
      place: centroid({ kind: 'point', parts: stop.map(({ place }) => [place]), holes: [] }),
      category: stop[0].category,
      weight: stop.reduce((most, { weight }) => Math.max(most, weight), 0),
    }));
  });
}

export async function placesOf(source: Source, options: ReadOptions, findings: Findings): Promise<Place[]> {
  const entries =
    source.kind === 'osm'
      ? entriesOfExtract(await source.load({ isPlace: (tags) => categoryOfTags(tags) !== undefined }))
      : await entriesOfRows(rowsOf(source, 'places', findings), options, findings);
  findings.throwFaults();
  const sieve = new Sieve(entries.length, 'points of interest');
  const placed = sieve.usable(entries, 'with no location', ({ place }) => place !== undefined);
  const kept = sieve.wanted(placed, 'of other kinds', ({ category }) => category !== undefined);
  sieve.report('places', 'Check the columns with `modeshare inspect`.', findings);

  const places = joinStops(
    kept.flatMap(({ place, category, ...rest }) => (place && category ? [{ place, category, ...rest }] : [])),
  );
  if (places.length < kept.length) {
    const joined = `${count(kept.length)} entries are ${count(places.length)} places`;
    findings.note('stops-joined', `${joined}, as rail or tram stops of one name within ${ONE_STATION_M} m count once.`);
  }
  const categories = new Tally();
  for (const { category } of places) categories.add(category);
  findings.facts.set('places', categories.list(20));
  return places;
}

/** Points of interest, from a table, a layer or an OpenStreetMap extract. An area stands at its centre. */
export function readPlaces(files: InputFile[], options: ReadOptions): Promise<Reading<Place[]>> {
  return readSource(files, PLACE_ROLES, options, placesOf);
}
