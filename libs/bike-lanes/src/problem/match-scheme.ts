import {
  applyScheme,
  arcsOf,
  builtEdits,
  editedStreets,
  editsOf,
  mergeSchemes,
  newPaths,
  type DrawnLine,
  type Edit,
  type Scheme,
  type SchemeLayer,
} from '@modeshare/city';
import { assertInput, count, InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { fittedTracks } from '../design/treatments.js';
import { checkOneWays } from '../model/access.js';
import type { Model } from '../model/model.js';
import { matchLines, matchPlainLines } from './match-lines.js';
import { matchPoints } from './match-points.js';
import { obstacleToTrack, withoutObstacles } from './obstacles.js';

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

/** The new tracks that some lines mean, in order of their streets, each fitted to its street. */
export function matchScheme(model: Model, drawn: DrawnLine[]): { scheme: Scheme; notices: Notice[] } {
  const matched = matchPlainLines(model, drawn);
  const { scheme, notices } = withoutObstacles(model, fittedTracks(model, editedStreets(matched.edits)));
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
  const roomy = lanes.filter(({ wideningM, removesParking }) => wideningM || removesParking).map(({ row }) => row);
  const ofRoom = `In the paper's model all lanes come out of the traffic's width, so no kerbs or parking give at ${someOf(roomy)}.`;
  return {
    layer: {
      ...layer,
      lines: lanes.map(({ wideningM, removesParking, ...line }) => ({ ...line, treatment: 'track' })),
      points,
      areas: [],
    },
    notices: [
      ...(named.length > 0 ? [warning('treatments-unused', message)] : []),
      ...(roomy.length > 0 ? [warning('room-unused', ofRoom)] : []),
    ],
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

/**
 * New lanes on some streets that a caller has listed. Each is as an earlier run's scheme has it, or else a track that is fitted to its street.
 * That scheme's works on the streets that it gave no lane stay, unless none are listed.
 */
export function listedLanes(model: Model, streets: number[], plan: Scheme = []): Scheme {
  const [listed, planned] = [new Set(streets), new Set(editedStreets(builtEdits(plan)))];
  assertInput(listed.size === streets.length, 'A street is listed twice.');
  assertInput(
    plan.every(({ street }) => street < model.streets.length),
    'Lanes cannot be tried on a scheme that adds paths. Give the paths with --base, or evaluate the changed scheme.',
  );
  const added = streets.filter((s) => !planned.has(s));
  for (const s of added) {
    const obstacle = model.streets[s] ? obstacleToTrack(model, s) : 'is not in the network';
    if (obstacle) throw new InputError(`Street ${s} ${obstacle}.`);
  }
  const stays = ({ treatment, street }: Edit): boolean =>
    treatment === 'crossing' || !planned.has(street) || listed.has(street);
  const kept = listed.size > 0 ? plan.filter(stays) : [];
  const opened = applyScheme(model, editsOf(kept, 'contraflow'));
  return mergeSchemes([kept, fittedTracks(model, added, opened.streets)]);
}
