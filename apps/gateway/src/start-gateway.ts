import { Artifacts, connectBus, disconnectBus, prepareStore, Records, type BusAddress } from '@modeshare/bus';
import { chunksOf, GatewayServiceDefinition, MAX_FILE_BYTES, Run } from '@modeshare/contracts';
import { demand, listen, type Listening } from '@modeshare/service';
import { ServerError, Status, type ServiceImplementation } from 'nice-grpc';
import { Datasets } from './datasets.js';
import { runStudy, type Gateway } from './run-study.js';
import { connectServices, type StepServiceName } from './services.js';

export interface GatewayOptions {
  bus: BusAddress;
  /** host:port, for gRPC. */
  listen: string;
  services: Record<StepServiceName, string>;
}

export async function startGateway(options: GatewayOptions): Promise<Listening> {
  const bus = await connectBus(options.bus);
  await prepareStore(bus);
  const artifacts = await Artifacts.open(bus);
  const services = connectServices(options.services);
  const gateway: Gateway = {
    bus,
    artifacts,
    services,
    datasets: await Datasets.open(bus, artifacts),
    runs: await Records.open(bus, 'runs', Run),
    running: new Set(),
  };
  const server = await listen(options.listen, (grpc) => grpc.add(GatewayServiceDefinition, handlers(gateway)));
  return {
    address: server.address,
    async stop() {
      await server.stop();
      await Promise.all(gateway.running);
      services.close();
      await disconnectBus(bus);
    },
  };
}

function handlers(gateway: Gateway): ServiceImplementation<GatewayServiceDefinition> {
  const { artifacts, datasets, runs } = gateway;
  return {
    async putArtifact(request) {
      const chunks: Uint8Array[] = [];
      let bytes = 0;
      for await (const { chunk } of request) {
        bytes += chunk.length;
        demand(bytes <= MAX_FILE_BYTES, `A file may have at most ${MAX_FILE_BYTES / 2 ** 30} GiB.`);
        chunks.push(chunk);
      }
      return { artifact: await artifacts.put(Buffer.concat(chunks)) };
    },
    async *getArtifact({ artifact }) {
      yield* chunksOf(await artifacts.get(artifact));
    },
    async putDataset({ name, files }) {
      return { input: await datasets.put(name, files) };
    },
    async *runStudy({ study }, { signal }) {
      demand(study, 'The request has no study.');
      for await (const run of runStudy(gateway, study, signal)) yield { run };
    },
    async getRun({ id }) {
      const run = await runs.get(id);
      if (!run) throw new ServerError(Status.NOT_FOUND, 'There is no such run.');
      return { run };
    },
  };
}
