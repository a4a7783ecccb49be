import { demand } from '@modeshare/demand';
import { equilibrium } from '@modeshare/equilibrium';
import { startGateway, type StepServiceName } from '@modeshare/gateway';
import { ingestion } from '@modeshare/ingestion';
import { optimiser } from '@modeshare/optimiser';
import { startService, type Listening, type Service } from '@modeshare/service';
import { joinLocalBus } from './join.js';

export const SERVICES: Record<StepServiceName, Service> = { ingestion, demand, equilibrium, optimiser };

/** Starts every service on loopback, on this home's NATS server. The address is the gateway's. */
export async function startLocalServices(threads: number): Promise<Listening> {
  const bus = await joinLocalBus();
  const options = { bus: bus.address, listen: '127.0.0.1:0', threads };
  const services: Listening[] = [];
  const start = async (service: Service): Promise<string> => {
    const started = await startService(service, options);
    services.push(started);
    return started.address;
  };
  const stopServices = async (): Promise<void> => {
    await Promise.all(services.map((service) => service.stop()));
    await bus.leave();
  };

  try {
    const addresses = {
      ingestion: await start(ingestion),
      demand: await start(demand),
      equilibrium: await start(equilibrium),
      optimiser: await start(optimiser),
    };
    const gateway = await startGateway({ ...options, services: addresses });
    return { address: gateway.address, stop: () => gateway.stop().then(stopServices) };
  } catch (error) {
    await stopServices();
    throw error;
  }
}
