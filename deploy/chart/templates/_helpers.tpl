{{/* A helper that takes a list takes the chart's context first. */}}

{{- define "modeshare.labels" -}}
app.kubernetes.io/name: modeshare
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* (context, component) */}}
{{- define "modeshare.selector" -}}
{{ include "modeshare.labels" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* (context, component) */}}
{{- define "modeshare.metadata" -}}
name: {{ (first .).Release.Name }}-{{ last . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels: {{- include "modeshare.selector" . | nindent 2 }}
{{- end }}

{{/* (context, component). The cluster's own domain is left to the resolver. */}}
{{- define "modeshare.host" -}}
{{ (first .).Release.Name }}-{{ last . }}.{{ (first .).Release.Namespace }}.svc
{{- end }}

{{/* (context, format): each of the chart's NATS servers in that format, with commas between. */}}
{{- define "modeshare.natsServers" -}}
{{- $root := first . }}
{{- range $i := until 3 }}
{{- if $i }},{{ end }}
{{- printf (last $) (printf "%s-nats-%d.%s" $root.Release.Name $i (include "modeshare.host" (list $root "nats"))) }}
{{- end }}
{{- end }}

{{- define "modeshare.secretName" -}}
{{ .Values.existingSecret | default (printf "%s-secrets" .Release.Name) }}
{{- end }}

{{/* (context, key): where a variable gets one of the secrets. */}}
{{- define "modeshare.secret" -}}
{ secretKeyRef: { name: {{ include "modeshare.secretName" (first .) }}, key: {{ last . }} } }
{{- end }}

{{/* (context, "gateway", "services" or "nats") */}}
{{- define "modeshare.tlsName" -}}
{{ get (first .).Values.tls.existingSecrets (last .) | default (printf "%s-%s-tls" (first .).Release.Name (last .)) }}
{{- end }}

{{- define "modeshare.image" -}}
{{ required "Set image to the one that you built from deploy/Dockerfile and pushed." .Values.image | quote }}
{{- end }}

{{/* With modeshare.confined, this meets the "restricted" Pod Security Standard. */}}
{{- define "modeshare.pod" -}}
automountServiceAccountToken: false
# The variables that links bring would begin with MODESHARE_, as the settings do.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
imagePullSecrets: {{ toJson .Values.imagePullSecrets }}
nodeSelector: {{ toJson .Values.nodeSelector }}
tolerations: {{ toJson .Values.tolerations }}
{{- end }}

{{- define "modeshare.confined" -}}
{ allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
{{- end }}

{{/* (context, component) */}}
{{- define "modeshare.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "modeshare.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "modeshare.selector" . | nindent 6 }}
{{- end }}
