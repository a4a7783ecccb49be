import { assertInput } from '@modeshare/diagnostics';
import { declareStudy, input, setting } from '../declaration.js';
import { parseAmount } from '../quantities.js';
import { measure, number, wholeNumber } from '../value-types.js';
import { assume, dispersion, DISPERSION_HELP, READ_SETTINGS, seed } from './shared.js';

export const assign = declareStudy({
  description: 'find the flows at which no driver can do better by changing route',
  examples: ['assign --network SiouxFalls_net.tntp --od SiouxFalls_trips.tntp'],
  inputs: {
    network: input('Links', 'links: TNTP, GMNS or a table; or, with --zones, a street map', { isRequired: true }),
    od: input('Trips between zones', 'trips between zones: TNTP, OMX or a table', { isRequired: true, kind: 'trips' }),
    zones: input('Zones', 'zones, for a street map', { kind: 'zones' }),
  },
  settings: {
    gap: setting(measure('x', parseAmount), 'the relative gap to reach', {
      default: '1e-10',
      field: 'assign.settings.gap',
      zeroCounts: true,
      isAlwaysSent: true,
    }),
    maxRounds: setting(wholeNumber(1, 2 ** 32 - 1), 'stop after this many rounds, converged or not', {
      field: 'assign.settings.maxRounds',
      zeroCounts: true,
    }),
    dispersion: setting(dispersion, DISPERSION_HELP, { field: 'assign.settings.dispersion' }),
    tollWeight: setting(number(0), 'time that a unit of toll costs', {
      default: '0',
      field: 'assign.settings.tollWeight',
    }),
    distanceWeight: setting(number(0), 'time that a unit of length costs', {
      default: '0',
      field: 'assign.settings.distanceWeight',
    }),
    assume,
    seed,
    ...READ_SETTINGS,
  },
  check({ gap, zones, assume = {} }) {
    assertInput(gap === undefined || (gap > 0 && gap < 1), 'The gap must be above 0 and below 1.');
    assertInput(
      zones || Object.keys(assume).length === 0,
      'Assumptions apply to a street map, given with --zones, not to links.',
    );
  },
  form: { title: 'Assignment', question: 'Where does traffic settle?', main: ['network', 'od'] },
});
