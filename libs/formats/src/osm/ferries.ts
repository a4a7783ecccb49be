// The rules follow the OpenStreetMap wiki's page on duration, whose forms interval shares.
import type { Way } from '@modeshare/city';
import { lineLengthM, type LonLat } from '@modeshare/network';
import type { Tags } from './extract.js';
import { permits, trafficDirection, valueOf } from './tags.js';

export const FERRY_KEYS = ['route', 'duration', 'interval'];

/** Assumed of a ferry whose tags do not say. */
export const USUAL_FERRY = { speedKph: 12, intervalMinutes: 30 };

/** From mm, hh:mm, hh:mm:ss or ISO 8601's PT1H30M. */
function minutesOf(text: string): number | undefined {
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(?:(\d+):)?(\d+(?:\.\d+)?)(?::(\d\d))?(?: ?min[a-z]*)?$/.exec(text) ??
    /^pt(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?$/.exec(text) ??
    [];
  const total = 60 * Number(hours) + Number(minutes) + Number(seconds) / 60;
  return total > 0 && Number.isFinite(total) ? total : undefined;
}

/** A ferry takes bicycles unless its tags bar them. If they do, the reason is given instead. */
export function ferryOf(id: string, tags: Tags, line: LonLat[]): { way: Way; isTimed: boolean } | string {
  const isWheeled = valueOf(tags, 'bicycle') === 'dismount';
  if (!isWheeled && permits(tags, 'bicycle', 'vehicle', 'access') === false) return 'ferry not for bicycles';
  const [duration, interval] = ['duration', 'interval'].map((key) => minutesOf(valueOf(tags, key)));
  const way: Way = {
    ...{ id, name: (tags.get('name') || tags.get('ref') || '').trim(), roadClass: 'path', line },
    ...{ driving: 'none', cycling: trafficDirection(tags), cycleway: 'none', roundabout: false, slipRoad: false },
    ferry: {
      crossingMinutes: duration ?? (60 * lineLengthM(line)) / 1000 / USUAL_FERRY.speedKph,
      waitMinutes: (interval ?? USUAL_FERRY.intervalMinutes) / 2,
    },
  };
  return { way, isTimed: duration !== undefined && interval !== undefined };
}
