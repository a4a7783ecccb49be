import {
  arcsOf,
  editedStreets,
  editsOf,
  mergeSchemes,
  newPaths,
  type DrawnLine,
  type Scheme,
  type SchemeLayer,
} from '@modeshare/city';
import { assertInput, count, InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { checkOneWays } from '../model/access.js';
import type { Model } from '../model/model.js';
import { matchLines, matchPlainLines } from './match-lines.js';
import { matchPoints } from './match-points.js';
import { obstacleTo, withoutObstacles } from './obstacles.js';

const MOST_FAULTS_SHOWN = 50;

/** The scheme that a user's layer means. What cannot be built is left out, with a warning. */
export function matchLayer(model: Model, given: SchemeLayer): { scheme: Scheme; notices: Notice[] } {
  const rows = someOf(given.corrections.map(({ row }) => row));
  assertInput(
    given.corrections.length === 0,
    `${rows}: a correction mends today's streets, and is no part of a scheme. Give it with --base.`,
  );
  const isPaper = model.preset === 'paper';
  const { layer, notices } = isPaper ? asInPaper(given) : { layer: given, notices: [] };
  const paths = newPaths(
    model,
    layer.lines.filter(({ treatment }) => treatment === 'path'),
  );
  const onStreets = layer.lines.filter(({ treatment }) => treatment !== 'path');
  const lines = [matchPlainLines(model, layer.plainLines), matchLines(model, onStreets, layer.areas)];
  const points = matchPoints(model, layer.points, paths.scheme);
  throwFaults([paths, ...lines, points].flatMap(({ faults }) => faults));

  const wanted = mergeSchemes(lines.map(({ edits }) => edits));
  const tracks = new Set(editedStreets(editsOf(wanted, 'track')));
  const best = wanted.filter(({ treatment, street }) => treatment !== 'lane' || !tracks.has(street));
  const possible = withoutObstacles(model, [...best, ...editsOf(points.edits, 'filter')]);
  const scheme = mergeSchemes([paths.scheme, possible.scheme, editsOf(points.edits, 'crossing')]);
  checkOneWays(model, scheme);
  return {
    scheme,
    notices: [
      ...notices,
      ...[possible, ...lines, points].flatMap((part) => part.notices),
      ...busesAgainstOneWays(model, scheme),
    ],
  };
}

/** The new tracks that some lines mean, in order of their streets, where `plan` could propose them. */
export function matchScheme(model: Model, drawn: DrawnLine[]): { scheme: Scheme; notices: Notice[] } {
  const matched = matchPlainLines(model, drawn);
  const { scheme, notices } = withoutObstacles(model, matched.edits, true);
  return { scheme, notices: [...notices, ...matched.notices] };
}

/** The paper has one kind of lane, and a filter only closes a link. */
function asInPaper(layer: SchemeLayer): { layer: SchemeLayer; notices: Notice[] } {
  const lanes = layer.lines.filter(({ treatment }) => treatment === 'track' || treatment === 'lane');
  const points = layer.points.filter(({ treatment }) => treatment === 'filter');
  const kept = new Set<object>([...lanes, ...points]);
  const areas = layer.areas.map(({ row }) => ({ row, treatment: 'speed-limit' }));
  const leftOut = [...layer.lines, ...layer.points, ...areas].filter((feature) => !kept.has(feature));
  const named = [...new Set(leftOut.map(({ row, treatment }) => `${row} (${treatment})`))];
  const message = `The paper's model has only tracks, lanes and filters, so it leaves out ${someOf(named)}.`;
  return {
    layer: { ...layer, lines: lanes.map((line) => ({ ...line, treatment: 'track' })), points, areas: [] },
    notices: named.length > 0 ? [warning('treatments-unused', message)] : [],
  };
}

function throwFaults(faults: string[]): void {
  const more = faults.length - MOST_FAULTS_SHOWN;
  const shown = [...faults.slice(0, MOST_FAULTS_SHOWN), ...(more > 0 ? [`There are ${count(more)} more faults.`] : [])];
  assertInput(faults.length === 0, shown.join('\n'));
}

function busesAgainstOneWays({ busRoutes = [] }: Model, scheme: Scheme): Notice[] {
  const closed = new Set(editsOf(scheme, 'one-way').map(({ street, direction }) => arcsOf(street, direction)[0] ^ 1));
  const routes = new Set(busRoutes.filter(({ arcs }) => arcs.some((arc) => closed.has(arc))).map(({ route }) => route));
  const message = `Buses run against the new one-way streets, on routes ${someOf([...routes])}. They are taken to keep their routes.`;
  return routes.size > 0 ? [warning('buses-against-one-way', message)] : [];
}

/** For tracks that a caller has put together. */
export function checkScheme(model: Model, scheme: Scheme): void {
  const tracks = editedStreets(editsOf(scheme, 'track'));
  if (new Set(tracks).size < tracks.length) throw new InputError('A street is listed twice.');
  for (const s of tracks) {
    const obstacle = model.streets[s]
      ? obstacleTo(model, { treatment: 'track', street: s }, model.streets[s])
      : 'is not in the network';
    if (obstacle) throw new InputError(`Street ${s} ${obstacle}.`);
  }
}
