import { note, type Notice } from '@modeshare/diagnostics';
import { flagOf } from '@modeshare/studies';
import type { Context } from './study.js';

type Role = keyof Context<'calibrate'>['inputs'];

/** In order of how much of a result rests on what stands in for each. `unless` are the inputs that meet the need. */
const FILES: { unless: Role[]; advice: string }[] = [
  {
    unless: ['population', 'zones', 'origins', 'od'],
    advice:
      'a population grid or table, with jobs if it has them (--population). Where people live and work is now only estimated from the map',
  },
  {
    unless: ['od'],
    advice:
      "a table of trips between zones by mode, such as a census's journeys to work (--od, with its --zones). Where people go is now assumed",
  },
  {
    unless: ['counts'],
    advice:
      'counts of motor traffic (--counts). Traffic is now assumed, and it decides which streets need tracks, and the delay to drivers',
  },
  { unless: ['elevations'], advice: 'a terrain model (--elevations). The city is now taken to be flat' },
  {
    unless: ['widths'],
    advice:
      "the carriageways' widths (--widths). Where the map has none, the room for a track is now assumed from the class of road",
  },
  {
    unless: ['transit'],
    advice: 'a GTFS feed (--transit). Nothing is now known of where buses run, or of their delay',
  },
];

type Given = { readonly [Key in Role]?: unknown };

const firstMissing = (given: Given): (typeof FILES)[number] | undefined =>
  FILES.find(({ unless }) => !unless.some((role) => given[role]));

/** Of the first of the files that a run was not given. */
export function mostUsefulFile(given: Given): Notice[] {
  const missing = firstMissing(given);
  return missing ? [note('most-useful-file', `The one further file that would help most is ${missing.advice}.`)] : [];
}

export function flagOfMostUseful(given: Given): string | undefined {
  const role = firstMissing(given)?.unless[0];
  return role && flagOf(role);
}
