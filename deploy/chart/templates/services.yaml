{{- $external := .Values.nats.external }}
{{- if and $external.urls (not $external.secret) }}
{{- fail "An external NATS needs nats.external.secret." }}
{{- end }}
{{- $natsUrls := join "," $external.urls | default (include "modeshare.natsServers" (list $ "tls://%s:4222")) }}
{{- $natsCa := ternary (include "modeshare.tlsName" (list $ "nats")) $external.caSecret (empty $external.urls) }}
{{- $hasCreds := and $external.urls (eq $external.auth "creds") }}

{{- range $name, $own := merge (dict "gateway" .Values.gateway) .Values.services }}
{{- $it := list $ $name }}
{{- $isGateway := eq $name "gateway" }}
{{- $memoryMi := $own.memoryMi | default (add (mul $own.threads $own.jobMemoryMi) $own.ownMemoryMi) | int }}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "modeshare.metadata" $it | nindent 2 }}
spec:
  {{- if or $isGateway (not $.Values.keda.enabled) }}
  replicas: {{ $own.replicas }}
  {{- end }}
  selector:
    matchLabels: {{- include "modeshare.selector" $it | nindent 6 }}
  template:
    metadata:
      labels: {{- include "modeshare.selector" $it | nindent 8 }}
      {{- with $own.feeds }}
      annotations:
        # The file is read only at the start.
        checksum/feeds: {{ toJson . | sha256sum | quote }}
      {{- end }}
    spec:
      {{- include "modeshare.pod" $ | nindent 6 }}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "modeshare.selector" $it | nindent 14 }}
      containers:
        - name: {{ $name }}
          image: {{ include "modeshare.image" $ }}
          securityContext: {{ include "modeshare.confined" $ }}
          args:
            - service
            - {{ $name }}
            - --host=0.0.0.0
            - --port=7400
            - --nats={{ $natsUrls }}
            - --log-level={{ $.Values.logLevel }}
            {{- if $isGateway }}
            {{- range $peer, $_ := $.Values.services }}
            - --{{ $peer }}={{ include "modeshare.host" (list $ $peer) }}:7400
            {{- end }}
            - --max-upload={{ $own.maxUpload }}
            - --rate-limit={{ int $own.rateLimit }}
            {{- if $own.feeds }}
            - --feeds=/srv/feeds/feeds.yaml
            {{- end }}
            {{- if $own.watchClaim }}
            - --watch=/srv/incoming
            {{- end }}
            {{- else }}
            - --threads={{ $own.threads }}
            - --job-memory={{ int $own.jobMemoryMi }}MB
            {{- end }}
          {{- with $own.feedsSecret }}
          envFrom: [{ secretRef: { name: {{ . }} } }]
          {{- end }}
          env:
            {{- if $isGateway }}
            - { name: MODESHARE_TOKEN, valueFrom: {{ include "modeshare.secret" (list $ "token") }} }
            - { name: MODESHARE_TLS_CA, value: /srv/secrets/services-ca.crt }
            {{- end }}
            - { name: MODESHARE_READ_TOKEN, valueFrom: {{ include "modeshare.secret" (list $ "read-token") }} }
            - { name: MODESHARE_SERVICE_SECRET, valueFrom: {{ include "modeshare.secret" (list $ "service-secret") }} }
            - { name: MODESHARE_TLS_CERT, value: /srv/secrets/tls.crt }
            - { name: MODESHARE_TLS_KEY, value: /srv/secrets/tls.key }
            {{- if $natsCa }}
            - { name: MODESHARE_NATS_CA, value: /srv/secrets/nats-ca.crt }
            {{- end }}
            {{- if not $external.urls }}
            - { name: MODESHARE_NATS_TOKEN, valueFrom: {{ include "modeshare.secret" (list $ "nats-token") }} }
            {{- else if $hasCreds }}
            - { name: MODESHARE_NATS_CREDS, value: /srv/secrets/nats.creds }
            {{- else }}
            {{- range eq $external.auth "token" | ternary (list "token") (list "user" "password") }}
            - name: MODESHARE_NATS_{{ upper . }}
              valueFrom: { secretKeyRef: { name: {{ $external.secret }}, key: {{ . }} } }
            {{- end }}
            {{- end }}
            {{- with $.Values.otlp.endpoint }}
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: {{ quote . }} }
            {{- end }}
            {{- with $.Values.otlp.headersSecret }}
            - { name: OTEL_EXPORTER_OTLP_HEADERS, valueFrom: { secretKeyRef: { name: {{ . }}, key: headers } } }
            {{- end }}
          ports: [{ name: https, containerPort: 7400 }]
          # It goes on answering while it is taken out of its Service.
          lifecycle: { preStop: { exec: { command: [sleep, '5'] } } }
          startupProbe:
            httpGet: { scheme: HTTPS, port: https, path: /healthz }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: { scheme: HTTPS, port: https, path: /readyz }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { scheme: HTTPS, port: https, path: /healthz }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: {{ quote $own.cpu }}, memory: {{ $memoryMi }}Mi }
            limits: { memory: {{ $memoryMi }}Mi }
          volumeMounts:
            - { name: secrets, mountPath: /srv/secrets, readOnly: true }
            {{- if $own.feeds }}
            - { name: feeds, mountPath: /srv/feeds, readOnly: true }
            {{- end }}
            {{- if $own.watchClaim }}
            - { name: incoming, mountPath: /srv/incoming, readOnly: true }
            {{- end }}
      volumes:
        - name: secrets
          projected:
            sources:
              - secret:
                  name: {{ include "modeshare.tlsName" (list $ (ternary "gateway" "services" $isGateway)) }}
                  items: [{ key: tls.crt, path: tls.crt }, { key: tls.key, path: tls.key }]
              {{- if $isGateway }}
              - secret:
                  name: {{ include "modeshare.tlsName" (list $ "services") }}
                  items: [{ key: ca.crt, path: services-ca.crt }]
              {{- end }}
              {{- with $natsCa }}
              - secret: { name: {{ . }}, items: [{ key: ca.crt, path: nats-ca.crt }] }
              {{- end }}
              {{- if $hasCreds }}
              - secret: { name: {{ $external.secret }}, items: [{ key: creds, path: nats.creds }] }
              {{- end }}
        {{- if $own.feeds }}
        - { name: feeds, configMap: { name: {{ $.Release.Name }}-feeds } }
        {{- end }}
        {{- with $own.watchClaim }}
        - { name: incoming, persistentVolumeClaim: { claimName: {{ . }}, readOnly: true } }
        {{- end }}
---
apiVersion: v1
kind: Service
metadata: {{- include "modeshare.metadata" $it | nindent 2 }}
spec:
  type: {{ $own.serviceType | default "ClusterIP" }}
  selector: {{- include "modeshare.selector" $it | nindent 4 }}
  ports: [{ name: https, port: 7400 }]
---
{{ include "modeshare.disruptionBudget" $it }}
{{- end }}

{{- with .Values.gateway.feeds }}
---
apiVersion: v1
kind: ConfigMap
metadata: {{- include "modeshare.metadata" (list $ "feeds") | nindent 2 }}
data:
  feeds.yaml: | {{- toYaml (dict "feeds" .) | nindent 4 }}
{{- end }}
