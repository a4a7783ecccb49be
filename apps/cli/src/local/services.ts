import { startGateway, type StepServiceName } from '@modeshare/gateway';
import { startService, type Listening, type Service } from '@modeshare/service';
import { joinLocalBus } from './join.js';

/** Loaded only when they are to run, and while the NATS server starts. */
export async function loadServices(): Promise<Record<StepServiceName, Service>> {
  const [{ ingestion }, { demand }, { equilibrium }, { optimiser }] = await Promise.all([
    import('@modeshare/ingestion'),
    import('@modeshare/demand'),
    import('@modeshare/equilibrium'),
    import('@modeshare/optimiser'),
  ]);
  return { ingestion, demand, equilibrium, optimiser };
}

/** Starts every service on loopback, on this home's NATS server. The address is the gateway's. */
export async function startLocalServices(threads: number): Promise<Listening> {
  const [bus, { ingestion, demand, equilibrium, optimiser }] = await Promise.all([joinLocalBus(), loadServices()]);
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
