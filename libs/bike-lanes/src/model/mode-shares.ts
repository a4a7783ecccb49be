// Today's shares of the modes, where the trips do not give them.
import type { City } from '@modeshare/city';
import { assertInput, percent, warning, type Notice } from '@modeshare/diagnostics';
import type { Model } from './model.js';
import type { Overrides } from './assumptions.js';

const MODES = [
  { name: 'cyclingShare', verb: 'cycle', role: 'cyclists', example: '3%' },
  { name: 'drivingShare', verb: 'drive', role: 'drivers', example: '55%' },
] as const;

const unknownModes = ({ pairs }: Pick<City, 'pairs'>, given: Overrides): (typeof MODES)[number][] =>
  MODES.filter(({ name, role }) => !(name in given) && pairs.some((pair) => pair[role] === undefined));

/** A table of trips that seems to lack a mode more often has it under a header that was not known, so no share is assumed for one. */
export function checkModes(city: City, given: Overrides): void {
  const faults = unknownModes(city, given).map(
    ({ verb, role, name, example }) =>
      `The OD file does not say how many ${verb}. Name the column with --column ${role}=HEADER, or give the city's share, as in --assume ${name}=${example}.`,
  );
  assertInput(city.destinationsUnknown || faults.length === 0, faults.join('\n'));
}

const sharesInWords = (model: Model): string =>
  unknownModes(model, model.overrides)
    .map(({ name, verb }) => `${percent(model.assumed[name])} ${verb}`)
    .join(' and ');

export function assumedShares(model: Model): Notice[] {
  const flags = unknownModes(model, model.overrides).map(({ name }) => `--assume ${name}=SHARE`);
  const message =
    `Today's mode shares are assumed, not this city's: ${sharesInWords(model)}, from published figures for other places. ` +
    `The number of new cyclists rises and falls with the share who cycle today. Give the city's own with ${flags.join(' ')}.`;
  return flags.length > 0 ? [warning('assumed-shares', message)] : [];
}

/** In a sentence, for the top of a report. */
export function assumedOfTrips(model: Model): string | undefined {
  if (!model.destinationsUnknown) return undefined;
  const shares = sharesInWords(model);
  return `No file says where people go${shares && `, or that ${shares} today`}.`;
}
