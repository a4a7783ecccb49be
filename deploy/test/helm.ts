import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { parseAllDocuments } from 'yaml';
import { helmPath } from '#testing';

export const CHART = resolve('deploy/chart');

/** Runs helm with these values, and without the user's environment, so that it knows of no cluster. */
export async function helm(args, values = {}) {
  const env = { KUBECONFIG: '/dev/null', KUBECACHEDIR: '/dev/null' };
  const running = promisify(execFile)(helmPath, [...args, '--values', '-'], { env });
  running.child.stdin.end(JSON.stringify({ image: 'modeshare:test', ...values }));
  return (await running).stdout;
}

/** The manifests of the release "city" in the namespace "transport". */
export async function render(values = {}, flags = []) {
  const text = await helm(['template', 'city', CHART, '--namespace', 'transport', ...flags], values);
  // Kubernetes reads YAML 1.1, in which a bare "no" is not a string.
  return parseAllDocuments(text, { version: '1.1' }).flatMap((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS() ?? [];
  });
}

export const ofKind = (manifests, wanted) => manifests.filter(({ kind }) => kind === wanted);
export const named = (manifests, kind, name) => ofKind(manifests, kind).find(({ metadata }) => metadata.name === name);

/** The manifests that make pods, each with its pod's template. */
export const workloadsIn = (manifests) =>
  manifests.flatMap((manifest) => {
    const { template } = manifest.spec?.jobTemplate?.spec ?? manifest.spec ?? {};
    return template ? [{ ...manifest, template }] : [];
  });

export const selects = ({ matchLabels = {}, matchExpressions = [] }, labels) =>
  Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
  matchExpressions.every(({ key, operator, values }) => operator === 'In' && values.includes(labels[key]));

const outside = (cidr, port) => [{ to: [{ ipBlock: { cidr } }], ports: [{ port }] }];
const namespace = (name) => [{ namespaceSelector: { matchLabels: { 'kubernetes.io/metadata.name': name } } }];

/** Every option that goes with the chart's own NATS and secrets. */
export const EVERYTHING = {
  gateway: {
    feeds: [{ dataset: 'links', url: 'http://outside:8080/links.csv?key=${FEED_KEY}', every: '1h' }],
    feedsSecret: 'feeds',
    watchClaim: 'incoming',
  },
  keda: { enabled: true },
  otlp: { endpoint: 'http://outside:8080', headersSecret: 'otlp' },
  prune: { enabled: true },
  networkPolicy: {
    from: { gateway: namespace('portal'), nats: namespace('sensors'), prometheus: namespace('prometheus') },
    egress: { feeds: outside('192.0.2.1/32', 443), otlp: outside('192.0.2.2/32', 4318) },
  },
};

/** Nothing but the services: NATS, secrets and certificates are the operator's. */
export const external = (auth) => ({
  nats: {
    external: { urls: ['tls://a.example:4222', 'tls://b.example:4222'], auth, secret: 'bus', caSecret: 'bus-ca' },
  },
  existingSecret: 'ours',
  tls: { existingSecrets: { gateway: 'front', services: 'back' } },
  networkPolicy: { egress: { externalNats: outside('192.0.2.3/32', 4222) } },
});
