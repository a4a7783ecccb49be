import { once } from 'node:events';
import { InputError } from '@modeshare/diagnostics';
import { startGateway, STEP_SERVICES, type StepServiceName } from '@modeshare/gateway';
import { startService } from '@modeshare/service';
import { Argument, Command } from 'commander';
import { interruption } from '../interruption.js';
import { loadServices } from '../local/services.js';
import { threadsOption } from '../options.js';

interface ServiceFlags extends Partial<Record<StepServiceName, string>> {
  nats: string;
  listen: string;
  threads: number;
}

export function serviceCommand(): Command {
  const command = new Command('service')
    .description('run one service as a process of its own, until it is stopped')
    .addArgument(new Argument('<name>').choices(['gateway', ...STEP_SERVICES]))
    .requiredOption('--nats <url>', 'a NATS server with JetStream; its token, if any, is in MODESHARE_NATS_TOKEN')
    .option('--listen <host:port>', 'loopback address for gRPC; port 0 takes a free one', '127.0.0.1:0')
    .addOption(threadsOption());
  for (const name of STEP_SERVICES) command.option(`--${name} <host:port>`, `for the gateway: the ${name} service`);
  return command
    .addHelpText(
      'after',
      '\nExample:\n  modeshare service optimiser --nats nats://127.0.0.1:4222 --listen 127.0.0.1:7403',
    )
    .action(async (name: StepServiceName | 'gateway', flags: ServiceFlags) => {
      const options = { ...flags, bus: { url: flags.nats, token: process.env['MODESHARE_NATS_TOKEN'], patient: true } };
      const service =
        name === 'gateway'
          ? await startGateway({ ...options, services: addressesIn(flags) })
          : await startService((await loadServices())[name], options);
      console.log(`${name} is listening on ${service.address}`);
      if (!interruption.signal.aborted) await once(interruption.signal, 'abort');
      await service.stop();
    });
}

function addressesIn({ ingestion, demand, equilibrium, optimiser }: ServiceFlags): Record<StepServiceName, string> {
  if (ingestion && demand && equilibrium && optimiser) return { ingestion, demand, equilibrium, optimiser };
  throw new InputError(
    `The gateway needs each service's address: ${STEP_SERVICES.map((name) => `--${name}`).join(', ')}.`,
  );
}
