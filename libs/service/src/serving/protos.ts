import { readFile } from 'node:fs/promises';
import type { DescMethod, JsonValue } from '@bufbuild/protobuf';
import { GatewayServiceDefinition } from '@modeshare/contracts';
import { InputError } from '@modeshare/diagnostics';
import { messageOf } from '../monitoring/monitor.js';
import type { MessageType } from '@modeshare/bus';

export type GatewayRpc = keyof GatewayServiceDefinition['methods'];

interface Codecs {
  requestType: MessageType<object>;
  responseType: MessageType<object> & { fromPartial(part: object): object };
}

/** The gateway's messages in protobuf's standard JSON. Every field is written, and an unknown one is refused. */
export interface GatewayJson {
  describe(rpc: GatewayRpc): DescMethod;
  readRequest(rpc: GatewayRpc, json: JsonValue): object;
  writeResponse(rpc: GatewayRpc, response: object): JsonValue;
}

/** The protos, as a FileDescriptorSet with their comments. The build puts it beside the bundles. */
export function readProtos(): Promise<Uint8Array> {
  return readFile(new URL('protos.binpb', import.meta.url));
}

export async function gatewayJson(protos?: Uint8Array): Promise<GatewayJson> {
  const [{ createFileRegistry, fromBinary, fromJson, toBinary, toJson }, { FileDescriptorSetSchema }] =
    await Promise.all([import('@bufbuild/protobuf'), import('@bufbuild/protobuf/wkt')]);
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, protos ?? (await readProtos())));
  const service = registry.getService(GatewayServiceDefinition.fullName);
  if (!service) throw new Error('The built protos lack the gateway. Build again.');
  const codecs: Record<GatewayRpc, Codecs> = GatewayServiceDefinition.methods;
  return {
    describe: (rpc) => service.method[rpc],
    readRequest(rpc, json) {
      const { input } = service.method[rpc];
      try {
        return codecs[rpc].requestType.decode(toBinary(input, fromJson(input, json)));
      } catch (error) {
        throw new InputError(`The request is not as the API describes it: ${messageOf(error).slice(0, 500)}`);
      }
    },
    writeResponse(rpc, response) {
      const { output } = service.method[rpc];
      const { responseType } = codecs[rpc];
      const bytes = responseType.encode(responseType.fromPartial(response)).finish();
      return toJson(output, fromBinary(output, bytes), { alwaysEmitImplicit: true });
    },
  };
}
