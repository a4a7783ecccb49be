import {
  EquilibriumServiceDefinition,
  IngestionServiceDefinition,
  OptimiserServiceDefinition,
} from '@modeshare/contracts';
import { createChannel, createClient, type Client } from 'nice-grpc';

export const STEP_SERVICES = ['ingestion', 'equilibrium', 'optimiser'] as const;
export type StepServiceName = (typeof STEP_SERVICES)[number];

/** Clients of the services that own the steps. */
export interface Services {
  ingestion: Client<IngestionServiceDefinition>;
  equilibrium: Client<EquilibriumServiceDefinition>;
  optimiser: Client<OptimiserServiceDefinition>;
}

export function connectServices(addresses: Record<StepServiceName, string>): Services & { close(): void } {
  const [ingestion, equilibrium, optimiser] = STEP_SERVICES.map((name) => createChannel(addresses[name]));
  return {
    ingestion: createClient(IngestionServiceDefinition, ingestion),
    equilibrium: createClient(EquilibriumServiceDefinition, equilibrium),
    optimiser: createClient(OptimiserServiceDefinition, optimiser),
    close: () => [ingestion, equilibrium, optimiser].forEach((channel) => channel.close()),
  };
}
