apiVersion: apps/v1
kind: Deployment
metadata:
  name: ppsz-api
spec:
  replicas: 2
  selector:
    matchLabels: { app: ppsz-api }
  template:
    metadata:
      labels: { app: ppsz-api }
    spec:
      containers:
        - name: ppsz
          image: ppsz-service
          env:
            - name: Ppsz__Role
              value: api
            - name: ConnectionStrings__Postgres
              valueFrom:
                secretKeyRef: { name: ppsz-database, key: connection }
          envFrom:
            - secretRef: { name: ppsz-keys }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: ppsz
spec:
  selector: { app: ppsz-api }
  ports:
    - port: 80
      targetPort: http
