{{- if .Values.prune.enabled }}
{{- $it := list $ "prune" }}
apiVersion: batch/v1
kind: CronJob
metadata: {{- include "modeshare.metadata" $it | nindent 2 }}
spec:
  schedule: {{ quote .Values.prune.schedule }}
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      activeDeadlineSeconds: 3600
      template:
        metadata:
          labels: {{- include "modeshare.selector" $it | nindent 12 }}
        spec:
          {{- include "modeshare.pod" $ | nindent 10 }}
          restartPolicy: Never
          containers:
            - name: prune
              image: {{ include "modeshare.image" $ }}
              securityContext: {{ include "modeshare.confined" $ }}
              args:
                - runs
                - prune
                - --server={{ include "modeshare.host" (list $ "gateway") }}:7400
                - --older-than={{ .Values.prune.olderThan }}
                - --keep={{ int .Values.prune.keep }}
              env:
                - { name: MODESHARE_TOKEN, valueFrom: {{ include "modeshare.secret" (list $ "token") }} }
                - { name: MODESHARE_TLS_CA, value: /srv/secrets/ca.crt }
              resources:
                requests: { cpu: 100m, memory: 256Mi }
                limits: { memory: 256Mi }
              volumeMounts: [{ name: secrets, mountPath: /srv/secrets, readOnly: true }]
          volumes:
            - name: secrets
              secret:
                secretName: {{ include "modeshare.tlsName" (list $ "gateway") }}
                items: [{ key: ca.crt, path: ca.crt }]
{{- end }}
