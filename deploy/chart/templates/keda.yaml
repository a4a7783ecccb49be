{{- if .Values.keda.enabled }}
{{- $tls := include "modeshare.tlsName" (list $ "services") }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata: {{- include "modeshare.metadata" (list $ "queues") | nindent 2 }}
spec:
  secretTargetRef:
    - { parameter: token, name: {{ include "modeshare.secretName" $ }}, key: read-token }
    - { parameter: ca, name: {{ $tls }}, key: ca.crt }
    {{- if contains "tls" .Values.keda.authMode }}
    # The mode "tls" demands a client's certificate. No service asks for one, so it is never sent.
    - { parameter: cert, name: {{ $tls }}, key: tls.crt }
    - { parameter: key, name: {{ $tls }}, key: tls.key }
    {{- end }}

{{- range $name, $own := .Values.services }}
{{- if lt (int $own.maxReplicas) (int $own.replicas) }}
{{- fail (printf "services.%s.maxReplicas is less than its replicas." $name) }}
{{- end }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {{- include "modeshare.metadata" (list $ $name) | nindent 2 }}
spec:
  scaleTargetRef: { name: {{ $.Release.Name }}-{{ $name }} }
  # Never 0: it is a replica that queues the service's jobs, and that tells their number.
  minReplicaCount: {{ $own.replicas }}
  maxReplicaCount: {{ $own.maxReplicas }}
  triggers:
    - type: metrics-api
      metricType: AverageValue
      authenticationRef: { name: {{ $.Release.Name }}-queues }
      metadata:
        url: https://{{ include "modeshare.host" (list $ $name) }}:7400/queue
        valueLocation: depth
        targetValue: {{ mul $own.threads $.Values.keda.jobsPerThread | quote }}
        authMode: {{ quote $.Values.keda.authMode }}
{{- end }}
{{- end }}
