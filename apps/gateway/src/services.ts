import {
  DemandServiceDefinition,
  EquilibriumServiceDefinition,
  IngestionServiceDefinition,
  OptimiserServiceDefinition,
} from '@modeshare/contracts';
import { createChannel, createClient, type Client } from 'nice-grpc';

export const STEP_SERVICES = ['ingestion', 'demand', 'equilibrium', 'optimiser'] as const;
export type StepServiceName = (typeof STEP_SERVICES)[number];

/** Clients of the services that own the steps. */
export interface Services {
  ingestion: Client<IngestionServiceDefinition>;
  demand: Client<DemandServiceDefinition>;
  equilibrium: Client<EquilibriumServiceDefinition>;
  optimiser: Client<OptimiserServiceDefinition>;
}

export function connectServices(addresses: Record<StepServiceName, string>): Services & { close(): void } {
  const channels = STEP_SERVICES.map((name) => createChannel(addresses[name]));
  const [ingestion, demand, equilibrium, optimiser] = channels;
  return {
    ingestion: createClient(IngestionServiceDefinition, ingestion),
    demand: createClient(DemandServiceDefinition, demand),
    equilibrium: createClient(EquilibriumServiceDefinition, equilibrium),
    optimiser: createClient(OptimiserServiceDefinition, optimiser),
    close: () => channels.forEach((channel) => channel.close()),
  };
}
