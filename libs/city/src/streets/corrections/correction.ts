import type { LonLat } from '@modeshare/network';
import { shareLanes } from '../share-lanes.js';
import type { JunctionControl, Street } from '../street-map.js';
import type { DrivingSide, Way } from '../way.js';

/** What a correction can set on a street. */
export interface StreetValues extends Pick<Way, 'lanes' | 'widthM' | 'speedKph' | 'capacity' | 'parkedSides'> {
  /** Along the drawn line, and against it. */
  forwardLanes?: number;
  backwardLanes?: number;
}

export interface PointCorrection {
  /** Names the feature in messages, as "base.csv, row 3". */
  row: string;
  place: LonLat;
  /** For the nearest street. */
  values: StreetValues;
  /** For the nearest junction. */
  control?: JunctionControl;
}

export interface LineCorrection {
  row: string;
  line: LonLat[];
  values: StreetValues;
  /** What it is, if it turns out to be a missing street. `driving` is by the line as drawn. */
  missing: Partial<Pick<Way, 'roadClass' | 'slipRoad' | 'name' | 'driving'>>;
  /** For a roundabout or a part of one: the side that traffic keeps to, which decides the way that it turns. */
  roundabout?: DrivingSide;
}

/** Mends the network's data at a place. */
export type Correction = PointCorrection | LineCorrection;

export const setsValues = ({ values }: Correction): boolean => Object.keys(values).length > 0;

/** The same values for a line that is drawn the other way. */
export function reversedValues({ forwardLanes, backwardLanes, ...values }: StreetValues): StreetValues {
  return {
    ...values,
    ...(backwardLanes !== undefined && { forwardLanes: backwardLanes }),
    ...(forwardLanes !== undefined && { backwardLanes: forwardLanes }),
  };
}

/** `values` are by the street's own direction. What followed from its former lanes does not outlast them. */
export function withValues(street: Street, { forwardLanes, backwardLanes, ...values }: StreetValues): Street {
  const isDirected = forwardLanes !== undefined || backwardLanes !== undefined;
  if (!isDirected && values.lanes === undefined) return { ...street, ...values };
  const { lanesEachWay: former, capacity: _, ...kept } = street;
  const { driving, busLanes } = street;
  const { lanes } = values;
  if (!isDirected && lanes !== undefined)
    return { ...kept, ...values, ...(busLanes && { lanesEachWay: shareLanes(lanes, driving, busLanes) }) };

  const before = former ?? shareLanes(street.lanes ?? 0, driving, busLanes);
  const forward = forwardLanes ?? (lanes === undefined ? before[0] : lanes - (backwardLanes ?? 0));
  const backward = backwardLanes ?? (lanes === undefined ? before[1] : lanes - forward);
  const lanesEachWay = shareLanes([forward, backward], driving, busLanes);
  return { ...kept, lanes: lanesEachWay[0] + lanesEachWay[1], ...values, lanesEachWay };
}
