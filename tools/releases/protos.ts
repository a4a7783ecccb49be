// The public protos: GatewayService and the messages that it reaches, among which are those of the events.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { TODAY } from './releases.js';

const BUF = join(TODAY, 'node_modules/@bufbuild/buf/bin/buf');
/** The strictest rules, under which generated code keeps its names and its files. */
const RULES = JSON.stringify({ version: 'v2', breaking: { use: ['FILE'] } });
/** Numbers of fields in descriptor.proto, by which a comment says where it is. */
const [MESSAGES, FIELDS] = [4, 2];

/** An image of a checkout's protos, without the fields that are marked "Not public" or what only they reach. */
export function publicImage(checkout: string): Buffer {
  const build = (args: string[], input?: Uint8Array): Buffer =>
    execFileSync(process.execPath, [BUF, 'build', ...args, '--as-file-descriptor-set', '--output', '-'], { input });
  const image = fromBinary(FileDescriptorSetSchema, build([checkout]));
  for (const file of image.file) {
    const marked = (file.sourceCodeInfo?.location ?? [])
      .filter(({ leadingComments }) => leadingComments.trim().startsWith('Not public'))
      .map(({ path }) => path.join());
    for (const [m, message] of file.messageType.entries())
      message.field = message.field.filter((_, f) => !marked.includes([MESSAGES, m, FIELDS, f].join()));
    file.sourceCodeInfo = undefined;
  }
  return build(['-', '--type', 'modeshare.v1.GatewayService'], toBinary(FileDescriptorSetSchema, image));
}

/** What `buf breaking` finds in the protos of a folder, against a release's image. */
export function protoBreaks(folder: string, image: string): string[] {
  const args = [BUF, 'breaking', folder, '--against', image, '--config', RULES];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return status === 0 ? [] : `${stdout}${stderr}`.trim().split('\n');
}
