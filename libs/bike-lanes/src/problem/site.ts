import {
  editedStreets,
  editsOf,
  lengthOf,
  streetMatcher,
  streetsNamed,
  type DrawnLine,
  type Scheme,
} from '@modeshare/city';
import { assertInput, note, plural, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { ZoneFinder, type LonLat } from '@modeshare/network';
import { sum } from '@modeshare/numerics';
import { stepsAlong } from '../design/one-way-pairs.js';
import type { Site } from '../design/sections.js';
import { fittedTracks } from '../design/treatments.js';
import type { Model } from '../model/model.js';
import type { PlanOptions } from './candidates.js';
import { matchScheme } from './match-scheme.js';
import { km, namesOf, obstacleToTrack } from './obstacles.js';

/** The streets that a user requires and bars, and the boundary. */
export function siteOf(model: Model, options: PlanOptions, notices: Notice[]): Site {
  const { streets } = model;
  const { must = [], mustNot = [], mustStreets = [], mustNotStreets = [], boundary } = options;
  const areas = boundary && new ZoneFinder(boundary.map((rings) => ({ rings })));
  const isInside = (line: LonLat[]): boolean =>
    !areas || [...line, ...stepsAlong(line).map(({ place }) => place)].every((place) => areas.zoneAt(...place) >= 0);
  assertInput(
    streets.some(({ line }) => isInside(line)),
    'No street lies inside the boundary. Is it of the same place as the network, and in the projection that its file declares?',
  );

  const matched = matchScheme(model, must);
  for (const notice of matched.notices)
    notices.push({ ...notice, message: `Of the streets that must have a lane: ${notice.message}` });
  const named = mustStreets.flatMap((name) => buildable(model, name, notices));
  const wanted = [...new Set([...editedStreets(matched.scheme), ...named])].sort((a, b) => a - b);
  const outside = wanted.filter((s) => !isInside(streets[s].line));
  const left = `${km(lengthOf(streets, outside))} of the streets that must have a lane are left out, as they pass the boundary: ${namesOf(streets, outside)}.`;
  if (outside.length > 0) notices.push(warning('must-outside', left));
  const required = wanted.filter((s) => !outside.includes(s));

  const drawnOver = streetMatcher(streets)(mustNot).streets;
  assertInput(
    mustNot.length === 0 || drawnOver.length > 0,
    'None of the lines that must not have a lane runs along a street of the network.',
  );
  const barred = new Set([...drawnOver, ...mustNotStreets.flatMap((name) => streetsNamed(streets, name))]);
  const both = required.filter((s) => barred.has(s));
  assertInput(both.length === 0, `Some streets both must and must not have a lane: ${namesOf(streets, both)}.`);
  return { required: fittedTracks(model, required), barred, isInside };
}

function buildable(model: Model, name: string, notices: Notice[]): number[] {
  const named = streetsNamed(model.streets, name);
  const obstacles = named.map((s) => obstacleToTrack(model, s));
  assertInput(!obstacles.every(Boolean), `"${name}" cannot be given a lane: it ${obstacles[0]}.`);
  const possible = named.filter((_, i) => !obstacles[i]);
  const [all, built] = [named, possible].map((some) => (lengthOf(model.streets, some) / 1000).toFixed(1));
  const message = `Streets called "${name}" come to ${all} km, wherever they are. The ${built} km that can have a lane must.`;
  notices.push(note('must-street', message));
  return possible;
}

/** Lines of one name are one project. A street that several name is the first one's. `costs` has each street's share of its project's. */
export function projectsOf(
  model: Model,
  lines: DrawnLine[],
  { barred, isInside }: Site,
  notices: Notice[],
): { projects: { name: string; scheme: Scheme }[]; costs: Record<number, number> } {
  const match = streetMatcher(model.streets);
  const taken = new Set<number>();
  const costs: Record<number, number> = {};
  const [empty, overlapping]: string[][] = [[], []];
  const projects = [...new Set(lines.map(({ name }) => name))].flatMap((name = '') => {
    const own = lines.filter((line) => line.name === name);
    const possible = match(own).streets.filter(
      (s) => !barred.has(s) && isInside(model.streets[s].line) && !obstacleToTrack(model, s),
    );
    const streets = possible.filter((s) => !taken.has(s));
    if (streets.length < possible.length) overlapping.push(name);
    if (streets.length === 0) empty.push(name);
    const given = own.flatMap(({ cost }) => cost ?? []);
    const perMetre = given.length > 0 ? sum(given) / lengthOf(model.streets, streets) : NaN;
    for (const s of streets) {
      taken.add(s);
      if (perMetre >= 0) costs[s] = perMetre * model.streets[s].lengthM;
    }
    return streets.length > 0 ? [{ name, scheme: fittedTracks(model, streets) }] : [];
  });
  assertInput(
    projects.length > 0,
    'No project runs along a street that can have a lane. Are they of the same place as the network?',
  );
  const left = `Left out ${plural(empty.length, 'project')} with no street that can have a lane: ${someOf(empty)}.`;
  if (empty.length > 0) notices.push(warning('projects-empty', left));
  const shared = `Streets that an earlier project has too were left out of ${someOf(overlapping)}.`;
  if (overlapping.length > 0) notices.push(warning('projects-overlap', shared));
  return { projects, costs };
}

/** The user's own streets get their tracks whatever room those need. */
export function widenedTooFar({ streets, assumed }: Model, scheme: Scheme): Notice[] {
  const some = editedStreets(editsOf(scheme, 'track').filter(({ wideningM = 0 }) => wideningM > assumed.maxWideningM));
  const message =
    `On ${km(lengthOf(streets, some))} of your projects and required streets, a track needs the kerbs moved by more than ` +
    `${assumed.maxWideningM} m (maxWideningM): ${namesOf(streets, some)}.`;
  return some.length > 0 ? [warning('widened-too-far', message)] : [];
}
