import type { TrafficCount } from '@modeshare/city';
import type { Artifact } from '@modeshare/service';
import type { RequestOf, Steps } from '../services.js';
import type { Context } from './study.js';

/** The data that a model is estimated from. */
export type Evidence = Pick<RequestOf<Steps['equilibrium']['placeObservations']>, 'counts' | 'drives' | 'checkCounts'> &
  Pick<RequestOf<Steps['demand']['estimateModeChoice']>, 'traits'> &
  Pick<RequestOf<Steps['equilibrium']['buildModel']>, 'elevations'> &
  Partial<Record<'cycleCounts' | 'checkCycleCounts', Artifact<TrafficCount[]>>>;

export async function readEvidence(
  { inputs, settings, ingestion }: Context<'calibrate'>,
  trips: RequestOf<Steps['equilibrium']['buildModel']>['trips'],
): Promise<Evidence> {
  const [counts, checkCounts, drives, traits, elevations] = await Promise.all([
    inputs.counts && ingestion.readCounts({ source: inputs.counts, sites: inputs.countSites, peak: settings.peak }),
    inputs.checkCounts &&
      ingestion.readCounts({ source: inputs.checkCounts, sites: inputs.countSites, peak: settings.peak }),
    inputs.times && ingestion.readTimes({ source: inputs.times, routes: inputs.routes, peak: settings.peak }),
    inputs.traits && ingestion.readTraits({ source: inputs.traits, trips }),
    inputs.elevations && ingestion.readElevations({ source: inputs.elevations }),
  ]);
  return {
    counts: counts?.motor,
    checkCounts: checkCounts?.motor,
    cycleCounts: counts?.cycle,
    checkCycleCounts: checkCounts?.cycle,
    drives,
    traits,
    elevations,
  };
}
