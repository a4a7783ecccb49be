import type { TrafficCount } from '@modeshare/city';
import type { Artifact } from '@modeshare/service';
import type { Source } from '@modeshare/studies';
import type { RequestOf, Steps } from '../services.js';
import type { Context } from './study.js';

/** The data that a model is estimated from. */
export type Evidence = Pick<RequestOf<Steps['equilibrium']['placeObservations']>, 'counts' | 'drives' | 'checkCounts'> &
  Pick<RequestOf<Steps['demand']['estimateModeChoice']>, 'traits'> &
  Pick<RequestOf<Steps['equilibrium']['buildModel']>, 'elevations'> &
  Partial<Record<'cycleCounts' | 'checkCycleCounts', Artifact<TrafficCount[]>>>;

export async function readEvidence(
  { inputs, settings, ingestion, store }: Context<'calibrate'>,
  trips: RequestOf<Steps['equilibrium']['buildModel']>['trips'],
): Promise<Evidence> {
  const readCounts = (source?: Source, areCyclists?: true): ReturnType<typeof ingestion.readCounts> | undefined =>
    source && ingestion.readCounts({ source, sites: inputs.countSites, peak: settings.peak, areCyclists });
  const [counts, checkCounts, ofCyclists, drives, traits, elevations] = await Promise.all([
    readCounts(inputs.counts),
    readCounts(inputs.checkCounts),
    readCounts(inputs.cycleCounts, true),
    inputs.times && ingestion.readTimes({ source: inputs.times, routes: inputs.routes, peak: settings.peak }),
    inputs.traits && ingestion.readTraits({ source: inputs.traits, trips }),
    inputs.elevations && ingestion.readElevations({ source: inputs.elevations }),
  ]);
  const cycleCounts = [counts?.cycle, ofCyclists?.cycle].filter((some) => some !== undefined);
  return {
    counts: counts?.motor,
    checkCounts: checkCounts?.motor,
    cycleCounts:
      cycleCounts.length > 1 ? await store.write((await store.readAll(cycleCounts)).flat()) : cycleCounts.at(0),
    checkCycleCounts: checkCounts?.cycle,
    drives,
    traits,
    elevations,
  };
}
