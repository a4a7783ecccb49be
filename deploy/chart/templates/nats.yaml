{{- define "modeshare.natsConfig" -}}
server_name: $POD_NAME
listen: "0.0.0.0:4222"
http: "0.0.0.0:8222"
pid_file: "/srv/data/nats.pid"
lame_duck_grace_period: "2s"
lame_duck_duration: "30s"
authorization { token: $QUOTED_TOKEN, timeout: 10 }
tls {
  cert_file: "/srv/secrets/tls.crt"
  key_file: "/srv/secrets/tls.key"
  timeout: 10
}
jetstream {
  store_dir: "/srv/data"
  # The rest is for Raft's logs and for compaction, which this limit does not count.
  max_file_store: {{ div (mul .Values.nats.storageGi 1024 80) 100 }}MB
  {{- with .Values.nats.syncInterval }}
  sync_interval: {{ quote . }}
  {{- end }}
}
cluster {
  name: "modeshare"
  listen: "0.0.0.0:6222"
  advertise: $ADVERTISE
  no_advertise: true
  routes: $ROUTES
  authorization { user: "route", password: $QUOTED_ROUTE_PASSWORD, timeout: 10 }
  tls {
    cert_file: "/srv/secrets/tls.crt"
    key_file: "/srv/secrets/tls.key"
    ca_file: "/srv/secrets/ca.crt"
    timeout: 10
  }
}
{{- end }}

{{- if not .Values.nats.external.urls }}
{{- $it := list $ "nats" }}
{{- $nats := .Values.nats }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "modeshare.metadata" $it | nindent 2 }}
data:
  nats.conf: | {{- include "modeshare.natsConfig" $ | nindent 4 }}
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {{- include "modeshare.metadata" $it | nindent 2 }}
spec:
  replicas: 3
  serviceName: {{ .Release.Name }}-nats
  # None is healthy until two have elected a leader.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- include "modeshare.selector" $it | nindent 6 }}
  template:
    metadata:
      labels: {{- include "modeshare.selector" $it | nindent 8 }}
      annotations:
        checksum/config: {{ include "modeshare.natsConfig" $ | sha256sum | quote }}
    spec:
      {{- include "modeshare.pod" $ | nindent 6 }}
      terminationGracePeriodSeconds: 60
      {{- with $nats.spreadOver }}
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: {{ . }}
              labelSelector:
                matchLabels: {{- include "modeshare.selector" $it | nindent 18 }}
      {{- end }}
      containers:
        - name: nats
          image: {{ quote $nats.image }}
          securityContext: {{ include "modeshare.confined" $ }}
          command: [nats-server, --config, /srv/config/nats.conf]
          env:
            - { name: POD_NAME, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
            - { name: TOKEN, valueFrom: {{ include "modeshare.secret" (list $ "nats-token") }} }
            - { name: ROUTE_PASSWORD, valueFrom: {{ include "modeshare.secret" (list $ "nats-route-password") }} }
            # NATS parses a variable as it does its file, so without quotes a secret that begins with a digit is an error.
            - { name: QUOTED_TOKEN, value: '"$(TOKEN)"' }
            - { name: QUOTED_ROUTE_PASSWORD, value: '"$(ROUTE_PASSWORD)"' }
            - { name: ADVERTISE, value: '"$(POD_NAME).{{ include "modeshare.host" $it }}:6222"' }
            - name: ROUTES
              value: '[{{ include "modeshare.natsServers" (list $ "\"nats://route:$(ROUTE_PASSWORD)@%s:6222\"") }}]'
            - { name: GOMEMLIMIT, value: {{ div (mul $nats.memoryMi 80) 100 }}MiB }
          ports:
            - { name: client, containerPort: 4222 }
            - { name: route, containerPort: 6222 }
            - { name: monitor, containerPort: 8222 }
          # Only this one waits for every stream to catch up, so an upgrade takes no second server down before then.
          startupProbe:
            httpGet: { port: monitor, path: /healthz }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 360
          readinessProbe:
            httpGet: { port: monitor, path: '/healthz?js-server-only=true' }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { port: monitor, path: '/healthz?js-enabled-only=true' }
            timeoutSeconds: 5
            failureThreshold: 6
          lifecycle:
            # A lame duck hands over what it leads, sheds its clients one by one, and ignores the SIGTERM that follows.
            preStop:
              exec: { command: [nats-server, --signal, ldm=/srv/data/nats.pid] }
          resources:
            requests: { cpu: {{ quote $nats.cpu }}, memory: {{ int $nats.memoryMi }}Mi }
            limits: { memory: {{ int $nats.memoryMi }}Mi }
          volumeMounts:
            - { name: config, mountPath: /srv/config, readOnly: true }
            - { name: secrets, mountPath: /srv/secrets, readOnly: true }
            - { name: data, mountPath: /srv/data }
      volumes:
        - { name: config, configMap: { name: {{ .Release.Name }}-nats } }
        - { name: secrets, secret: { secretName: {{ include "modeshare.tlsName" $it }} } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $nats.storageClass }}
        storageClassName: {{ . }}
        {{- end }}
        resources: { requests: { storage: {{ int $nats.storageGi }}Gi } }
---
apiVersion: v1
kind: Service
metadata: {{- include "modeshare.metadata" $it | nindent 2 }}
spec:
  clusterIP: None
  # The servers must find each other before any is ready.
  publishNotReadyAddresses: true
  selector: {{- include "modeshare.selector" $it | nindent 4 }}
  ports: [{ name: client, port: 4222 }, { name: route, port: 6222 }]
---
{{ include "modeshare.disruptionBudget" $it }}
{{- end }}
