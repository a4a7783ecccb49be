{{/* (context, components): a selector of this release's pods. */}}
{{- define "modeshare.pods" -}}
{{- $among := dict "key" "app.kubernetes.io/component" "operator" "In" "values" (last .) }}
{{- dict "matchLabels" (include "modeshare.labels" (first .) | fromYaml) "matchExpressions" (list $among) | toJson }}
{{- end }}

{{- if .Values.networkPolicy.enabled }}
{{- $from := .Values.networkPolicy.from }}
{{- $egress := .Values.networkPolicy.egress }}
{{- $uses := dict "feeds" .Values.gateway.feeds "otlp" .Values.otlp.endpoint "externalNats" .Values.nats.external.urls }}
{{- range $name, $used := $uses }}
{{- if and $used (not (get $egress $name)) }}
{{- fail (printf "The network policies would block this traffic: give networkPolicy.egress.%s a rule." $name) }}
{{- end }}
{{- end }}

{{- $steps := keys .Values.services | sortAlpha }}
{{- $gateway := include "modeshare.pods" (list $ (list "gateway")) }}
{{- $stepServices := include "modeshare.pods" (list $ $steps) }}
{{- $allServices := include "modeshare.pods" (list $ (append $steps "gateway")) }}
{{- $nats := include "modeshare.pods" (list $ (list "nats")) }}
{{- $prune := include "modeshare.pods" (list $ (list "prune")) }}
# Denies the release's pods all but DNS. Each policy below adds to what is allowed.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "modeshare.metadata" (list $ "default-deny") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "modeshare.labels" $ | nindent 6 }}
  policyTypes: [Ingress, Egress]
  egress: {{ toJson $egress.dns }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "modeshare.metadata" (list $ "all-services") | nindent 2 }}
spec:
  podSelector: {{ $allServices }}
  policyTypes: [Ingress, Egress]
  {{- /* A rule with an empty "from" would admit everybody. */}}
  {{- with $from.prometheus }}
  ingress: [{ from: {{ toJson . }}, ports: [{ port: 7400 }] }]
  {{- end }}
  egress:
    - { to: [{ podSelector: {{ $nats }} }], ports: [{ port: 4222 }] }
    {{- range concat $egress.otlp $egress.externalNats }}
    - {{ toJson . }}
    {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "modeshare.metadata" (list $ "gateway") | nindent 2 }}
spec:
  podSelector: {{ $gateway }}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 7400 }]
      from:
        - podSelector: {{ $prune }}
        {{- range $from.gateway }}
        - {{ toJson . }}
        {{- end }}
  egress:
    - { to: [{ podSelector: {{ $stepServices }} }], ports: [{ port: 7400 }] }
    {{- range $egress.feeds }}
    - {{ toJson . }}
    {{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "modeshare.metadata" (list $ "step-services") | nindent 2 }}
spec:
  podSelector: {{ $stepServices }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 7400 }]
      from:
        - podSelector: {{ $gateway }}
        {{- range ternary $from.keda list .Values.keda.enabled }}
        - {{ toJson . }}
        {{- end }}
{{- if not .Values.nats.external.urls }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "modeshare.metadata" (list $ "nats") | nindent 2 }}
spec:
  podSelector: {{ $nats }}
  policyTypes: [Ingress, Egress]
  ingress:
    - { from: [{ podSelector: {{ $nats }} }], ports: [{ port: 6222 }] }
    - ports: [{ port: 4222 }]
      from:
        - podSelector: {{ $allServices }}
        {{- range $from.nats }}
        - {{ toJson . }}
        {{- end }}
  egress: [{ to: [{ podSelector: {{ $nats }} }], ports: [{ port: 6222 }] }]
{{- end }}
{{- if .Values.prune.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "modeshare.metadata" (list $ "prune") | nindent 2 }}
spec:
  podSelector: {{ $prune }}
  policyTypes: [Egress]
  egress: [{ to: [{ podSelector: {{ $gateway }} }], ports: [{ port: 7400 }] }]
{{- end }}
{{- end }}
