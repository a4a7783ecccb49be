import type { StudyContext } from '../study.js';

export interface City {
  /** Artifact. */
  model: string;
  attribution: string;
}

/** From the network, the zones and the trips to a model of the city's travel today. */
export async function modelCity({ study, source, step, ingestion, equilibrium }: StudyContext): Promise<City> {
  const readDemand = async (): Promise<{ trips: string; zones: string }> => {
    const { trips } = await step(ingestion.readTrips, { source: source('od') });
    if (!study.inputs['zones']) return { trips, zones: '' };
    return { trips, zones: (await step(ingestion.readZones, { source: source('zones'), trips })).zones };
  };
  const [{ streets, attribution }, { trips, zones }] = await Promise.all([
    step(ingestion.readStreets, { source: source('network') }),
    readDemand(),
  ]);
  const { model } = await step(equilibrium.buildModel, { streets, trips, zones, assumptions: study.assumptions });
  return { model, attribution };
}
