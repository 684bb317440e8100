# A single server, to start with. For a managed one, leave this file out and point the secret's connection at it.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ppsz-postgres
spec:
  serviceName: ppsz-postgres
  selector:
    matchLabels: { app: ppsz-postgres }
  template:
    metadata:
      labels: { app: ppsz-postgres }
    spec:
      automountServiceAccountToken: false
      containers:
        - name: postgres
          image: postgres:17
          args: ["-c", "max_connections=300"]
          env:
            - name: PGDATA
              value: /var/lib/postgresql/data/cluster
            - name: POSTGRES_USER
              value: ppsz
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: ppsz-database, key: password }
          readinessProbe:
            exec:
              command: [pg_isready, -h, 127.0.0.1, -U, ppsz]
          resources:
            requests: { cpu: 500m, memory: 1Gi }
          volumeMounts:
            - name: data
              mountPath: /var/lib/postgresql/data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 50Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: ppsz-postgres
spec:
  clusterIP: None
  selector: { app: ppsz-postgres }
  ports:
    - port: 5432
