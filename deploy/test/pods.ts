import { named, ofKind, selects } from './helm.js';
import { ENTRY_POINT } from './sandbox.js';

/** The keys of a Secret or a ConfigMap, as text. */
export function contentOf(manifests, kind, name) {
  const { data, stringData } = named(manifests, kind, name);
  if (kind === 'ConfigMap') return data;
  return stringData ?? Object.fromEntries(Object.entries(data).map(([key, value]) => [key, atob(value)]));
}

/** Does a kubelet's part for each replica of a workload: its names, its volumes, its variables and its command. */
export function podsOf(workload, manifests, network) {
  const { kind, metadata, spec, template } = workload;
  const [container] = template.spec.containers;
  const services = ofKind(manifests, 'Service').filter((service) =>
    selects({ matchLabels: service.spec.selector }, template.metadata.labels),
  );
  return Array.from({ length: spec.replicas ?? 1 }, (_, ordinal) => {
    const name = `${metadata.name}-${ordinal}`;
    const aliases = services.map(({ metadata: service }) => {
      const host = `${service.name}.${service.namespace}.svc`;
      return kind === 'StatefulSet' && spec.serviceName === service.name ? `${name}.${host}` : host;
    });
    const host = network.addHost(name, aliases);
    for (const { name, mountPath, readOnly } of container.volumeMounts) {
      host.addVolume(mountPath, { readOnly });
      if (spec.volumeClaimTemplates?.some((claim) => claim.metadata.name === name)) continue;
      const volume = template.spec.volumes.find((one) => one.name === name);
      for (const [path, text] of filesIn(volume, manifests)) host.write(`${mountPath}/${path}`, text);
    }
    const env = variablesOf(container, name, manifests);
    const command = [...(container.command ?? ENTRY_POINT), ...(container.args ?? [])];
    return { host, container, start: () => host.start(command, env) };
  });
}

function filesIn({ projected, secret, configMap }, manifests) {
  if (projected) return projected.sources.flatMap((source) => filesIn(source, manifests));
  if (!secret && !configMap) return [];
  const { name, secretName, items } = secret ?? configMap;
  const content = contentOf(manifests, secret ? 'Secret' : 'ConfigMap', name ?? secretName);
  return items?.map(({ key, path }) => [path, content[key]]) ?? Object.entries(content);
}

function variablesOf({ envFrom = [], env }, podName, manifests) {
  const variables = Object.assign(
    {},
    ...envFrom.map(({ secretRef }) => contentOf(manifests, 'Secret', secretRef.name)),
  );
  for (const { name, value, valueFrom: { secretKeyRef, fieldRef } = {} } of env) {
    if (secretKeyRef) variables[name] = contentOf(manifests, 'Secret', secretKeyRef.name)[secretKeyRef.key];
    else if (fieldRef) variables[name] = { 'metadata.name': podName }[fieldRef.fieldPath];
    else variables[name] = value.replace(/\$\((\w+)\)/g, (written, earlier) => variables[earlier] ?? written);
    if (variables[name] === undefined) throw new Error(`${podName} has nothing for ${name}.`);
  }
  return variables;
}

/** Throws unless the probe passes. Like a kubelet, it does not check the certificate. */
export function probe({ host, container }, which) {
  const { scheme = 'HTTP', port, path } = container[which].httpGet;
  const { containerPort } = container.ports.find(({ name }) => name === port);
  const url = `${scheme.toLowerCase()}://${host.name}:${containerPort}${path}`;
  return host.run(['curl', '--silent', '--show-error', '--fail', '--insecure', url]);
}
