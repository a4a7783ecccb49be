import { assertInput, noEffect } from '@modeshare/diagnostics';
import type { Source } from '@modeshare/studies';
import type { OutputsOf, RequestOf, Steps } from '../services.js';
import type { Context, StudyResult } from './study.js';

/** Of a study that may have trips to school. */
export type CityContext = Context<'calibrate'> & { inputs: { schools?: Source } };

type Network = OutputsOf<Steps['ingestion']['readStreets']>;

export interface Demand extends Pick<RequestOf<Steps['equilibrium']['buildModel']>, 'trips' | 'zones'> {
  /** The zones whose residents, jobs and schools were estimated, for the user to check. */
  zoneFiles?: StudyResult['files'];
}

/** A city's streets, cut to any boundary, and its zones and trips: as given, or else made from what there is. */
export function readStreetsAndDemand(context: CityContext): {
  network: Promise<Network>;
  demand: Promise<Demand>;
} {
  const { inputs, ingestion } = context;
  const role = inputs.od ? 'od' : inputs.origins ? 'origins' : inputs.population ? undefined : 'zones';
  const source = role && inputs[role];
  const trips = role && source && ingestion.readTrips({ source, role });
  const readGiven = async (): Promise<Partial<Demand>> => {
    const listed = await trips;
    return {
      trips: listed,
      zones: inputs.zones && (await ingestion.readZones({ source: inputs.zones, trips: listed })),
    };
  };
  const given = readGiven();
  const network = readNetwork(context, given);
  const demand = Promise.all([given, network])
    .then((read) => completed(context, ...read))
    .then((read) => withSchools(context, read));
  return { network, demand };
}

async function readNetwork(context: Context<'calibrate'>, demand: Promise<Partial<Demand>>): Promise<Network> {
  const { inputs, given, ingestion, notify } = context;
  const request = { source: inputs.network, peak: given.peak };
  if (!inputs.boundary) return ingestion.readStreets(request);
  const [boundary, { trips, zones }] = await Promise.all([ingestion.readBoundary({ source: inputs.boundary }), demand]);
  // Trips with no zones name the network's own nodes, which may lie anywhere.
  const mayCut = zones || !trips;
  const network = await ingestion.readStreets({ ...request, ...(mayCut && { area: { boundary, zones, trips } }) });
  if (!network.isCut && context.study.kind?.$case !== 'plan') {
    const reason = mayCut ? 'no street lies far outside it' : "the trips name the network's nodes, so it is not cut";
    notify([noEffect('boundary', reason)]);
  }
  return network;
}

async function completed(
  { inputs, ingestion, notify, study }: Context<'calibrate'>,
  { trips, zones: listed }: Partial<Demand>,
  { streets, extent, hasZones, hasLandUse }: Network,
): Promise<Demand> {
  const zones =
    listed ?? (trips && hasZones ? await ingestion.readZones({ source: inputs.network, trips }) : undefined);
  if (trips && !inputs.population) return { trips, zones };
  assertInput(zones || !trips, 'With --od or --origins, --population needs --zones to be added up by.');
  const [landUse, population] = await Promise.all([
    hasLandUse ? ingestion.readLandUse({ source: inputs.network, extent }) : undefined,
    inputs.population && ingestion.readPopulation({ source: inputs.population, extent, zones }),
  ]);
  const made = await ingestion.makeZones({ streets, landUse, population, zones, hasTrips: Boolean(trips) });
  const hasSchoolTrips = ['plan', 'evaluate'].includes(study.kind?.$case ?? '') && !study.inputs['schools'];
  if (trips && !hasSchoolTrips) notify([noEffect('population', 'the trips are given, not assumed from residents')]);
  return { trips: trips ?? made.origins, zones: made.zones, zoneFiles: { 'estimated-zones.geojson': made.layer } };
}

async function withSchools({ inputs, ingestion }: CityContext, demand: Demand): Promise<Demand> {
  if (!inputs.schools) return demand;
  assertInput(demand.zones, 'Schools are added up by zone: give those with --zones.');
  return { ...demand, zones: await ingestion.readSchools({ source: inputs.schools, zones: demand.zones }) };
}
