{{- $ownNats := not .Values.nats.external.urls }}

{{- if not .Values.existingSecret }}
{{- $before := lookup "v1" "Secret" .Release.Namespace (include "modeshare.secretName" $) }}
apiVersion: v1
kind: Secret
metadata: {{- include "modeshare.metadata" (list $ "secrets") | nindent 2 }}
data:
  {{- range concat (list "token" "read-token" "service-secret") (ternary (list "nats-token" "nats-route-password") list $ownNats) }}
  {{ . }}: {{ dig "data" . (randAlphaNum 48 | b64enc) $before | quote }}
  {{- end }}
{{- end }}

{{- $gateway := list (include "modeshare.host" (list $ "gateway")) "localhost" }}
{{- $names := dict "gateway" (concat $gateway .Values.tls.gatewayNames) "services" list }}
{{- range $name, $_ := .Values.services }}
{{- $_ := set $names "services" (append $names.services (include "modeshare.host" (list $ $name))) }}
{{- end }}
{{- if $ownNats }}
{{- $host := include "modeshare.host" (list $ "nats") }}
{{- $_ := set $names "nats" (list $host (print "*." $host) "localhost") }}
{{- end }}

{{- /* Each certificate has an authority of its own, whose key is thrown away: none can stand in for another. */}}
{{- range $holder, $hosts := $names }}
{{- if not (get $.Values.tls.existingSecrets $holder) }}
{{- $before := lookup "v1" "Secret" $.Release.Namespace (include "modeshare.tlsName" (list $ $holder)) }}
---
apiVersion: v1
kind: Secret
type: kubernetes.io/tls
metadata:
  {{- include "modeshare.metadata" (list $ (print $holder "-tls")) | nindent 2 }}
  annotations:
    modeshare/names: {{ join "," $hosts | quote }}
{{- if eq (dig "metadata" "annotations" "modeshare/names" "" $before) (join "," $hosts) }}
data: {{ toJson $before.data }}
{{- else }}
{{- $authority := genCA (print "modeshare-" $holder "-ca") 3650 }}
{{- $certificate := genSignedCert (print "modeshare-" $holder) nil $hosts 3650 $authority }}
data:
  ca.crt: {{ b64enc $authority.Cert }}
  tls.crt: {{ b64enc $certificate.Cert }}
  tls.key: {{ b64enc $certificate.Key }}
{{- end }}
{{- end }}
{{- end }}
