import type { Station, StationChange } from '@modeshare/bike-share';
import { count, didYouMean, someOf } from '@modeshare/diagnostics';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { placeOf, rowShapes, withLocation } from '@modeshare/geo';
import { distanceM, type LonLat } from '@modeshare/network';
import { asWhole, headerKey, readColumns } from '@modeshare/tables';
import { Gazetteer } from './gazetteer.js';
import { CHANGE_ROLES } from './roles.js';

const OPEN = /^(open(s|ed|ing)?|add(ed)?|new|build)$/;
const CLOSE = /^(clos(e[sd]?|ing|ure)|remove[ds]?|delete|shut)$/;
/** Further from every station than this, an opening has its coordinates swapped or mistyped. */
const FURTHEST_M = 50_000;

/** What is wrong with a row, and the remedy. */
type Problem = [kind: string, role: string, problem: string, remedy: string];

function toClose(id: string, name: string, known: Gazetteer): Station | Problem {
  const found = known.find(id || name, name);
  if (found) return found;
  const [role, text] = name ? ['change-name', name] : ['change-station', id];
  if (text === '') return ['no-station', role, 'it names no station to close', "Give the station's id or name."];
  const namesakes = known.named(text).map((station) => quote(station.id));
  if (namesakes.length > 0) {
    return ['namesakes', role, `several stations are called ${quote(text)}`, `Give its id: ${someOf(namesakes)}.`];
  }
  const names = known.stations.map((station) => station.name);
  const alike = names.filter((other) => headerKey(text) !== '' && headerKey(other).includes(headerKey(text)));
  const hint =
    didYouMean(text, [...names, ...known.stations.map((station) => station.id)]) ||
    (alike.length > 0 ? ` Did you mean ${someOf(alike.map(quote), 3)}?` : ` Some are ${someOf(names.map(quote), 3)}.`);
  return [`unknown-station ${text}`, role, `there is no station ${quote(text)}`, `Give a station's id or name.${hint}`];
}

function badPlace(place: LonLat, stations: Station[]): Problem | undefined {
  const nearestM = stations.reduce((least, station) => Math.min(least, distanceM(station.place, place)), Infinity);
  if (nearestM <= FURTHEST_M) return undefined;
  const problem = `${place.join(', ')} is ${count(nearestM / 1000)} km from the nearest station`;
  return ['far-away', 'change-lon', problem, 'Check that longitude and latitude are not swapped.'];
}

async function changesOf(
  source: Source,
  options: ReadOptions,
  findings: Findings,
  stations: Station[],
): Promise<StationChange[]> {
  const rows = rowsOf(source, 'list of stations', findings);
  const data = await readColumns(rows.table, withLocation(CHANGE_ROLES, rows, 'change', options), options, findings);
  if (data.rows === 0) throw findings.refusal('it has no openings or closures.\nCheck that it is the right file.');
  const places = (await rowShapes(rows, data, 'change', options, findings)).map(placeOf);
  findings.throwFaults();
  const [actions, names] = [data.text('change'), data.text('change-name')];
  const ids = data.text('change-station').map(asWhole);
  const known = new Gazetteer();
  for (const station of stations) known.add(station);

  const closes = (row: number): boolean => (actions[row] ? CLOSE.test(headerKey(actions[row])) : !places[row]);
  const closing = new Map([...ids.keys()].filter(closes).map((row) => [row, toClose(ids[row], names[row], known)]));
  const closed = new Set(closing.values());
  const taken = new Set(stations.filter((station) => !closed.has(station)).map(({ id }) => id));
  const seen = new Set<Station>();

  const changeAt = (row: number): StationChange | Problem => {
    const station = closing.get(row);
    if (Array.isArray(station)) return station;
    if (station && seen.has(station))
      return ['twice', 'change-station', `${quote(station.name)} closes twice`, 'Remove one.'];
    if (station) {
      seen.add(station);
      return { close: stations.indexOf(station) };
    }
    const place = places[row];
    if (actions[row] && !OPEN.test(headerKey(actions[row]))) {
      return ['action', 'change', `${quote(actions[row])} is neither "open" nor "close"`, 'Write one of those.'];
    }
    if (!place) {
      const remedy =
        'Give its longitude and latitude, or name their columns with --column change-lon=HEADER --column change-lat=HEADER.';
      return ['no-place', 'change', 'the new station has no place', remedy];
    }
    const id = ids[row] || `new-${row + 1}`;
    if (taken.has(id)) {
      const remedy = 'Give a new station a new id, or none. To close one, write "close" in a column called action.';
      return ['taken', 'change-station', `there is already a station ${quote(id)}`, remedy];
    }
    taken.add(id);
    return badPlace(place, stations) ?? { open: { id, name: names[row] || id, place } };
  };
  return ids.flatMap((_, row) => {
    const change = changeAt(row);
    if (!Array.isArray(change)) return [change];
    const [kind, role, problem, remedy] = change;
    findings.fault({
      kind,
      ...data.place(row),
      ...(data.has(role) && { column: data.header(role, row) }),
      problem,
      remedy,
    });
    return [];
  });
}

/** Openings and closures. Where no column says which a row is, one with a place opens and one without closes. */
export function readStationChanges(
  files: InputFile[],
  options: ReadOptions,
  stations: Station[],
): Promise<Reading<StationChange[]>> {
  return readSource(files, CHANGE_ROLES, options, (source, _, findings) =>
    changesOf(source, options, findings, stations),
  );
}
