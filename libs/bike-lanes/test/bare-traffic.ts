import { buildModel, evaluate } from '../src/index.js';
import { streetsNamed } from './towns.js';

const CLASSES = ['motorway', 'trunk', 'primary', 'secondary', 'tertiary', 'unclassified', 'residential', 'service'];
const NO_THETA = { 'congestion.base': 0, 'congestion.length': 0, 'congestion.width': 0, 'congestion.crowding': 0 };
/** Only the OD file's cars, each of which is one in the peak hour, and whose drivers never change mode. */
export const BARE = {
  ...Object.fromEntries(CLASSES.map((one) => [`background.${one}`, 0])),
  ...NO_THETA,
  peakHourShare: 1,
  'choice.drivingTime': -1e-6,
  'choice.coverage': 0,
  'choice.cyclingTime': 0,
  shrinkageTrips: 0,
};

export const driving = (from, to, cars) => [from, to, 2 * cars, cars / 2, cars];
export const built = (inputs, given = {}) => buildModel(inputs, { ...BARE, ...given }, 'full');
export const vehiclesOn = (model, name, scheme = []) =>
  evaluate(model, scheme).streets.vehiclesAfter[streetsNamed(model, name)[0]];
export const kinds = ({ notices }) => notices.map(({ kind }) => kind);
