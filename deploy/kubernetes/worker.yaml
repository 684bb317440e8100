apiVersion: apps/v1
kind: Deployment
metadata:
  name: ppsz-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app: ppsz-worker }
  template:
    metadata:
      labels: { app: ppsz-worker }
    spec:
      containers:
        - name: ppsz
          image: ppsz-service
          env:
            - name: Ppsz__Role
              value: worker
            - name: ConnectionStrings__Postgres
              valueFrom:
                secretKeyRef: { name: ppsz-database, key: connection }
            - name: Ppsz__Workers__Count
              value: "1"
            # A worker serves only its health and its metrics, so it needs no keys.
            - name: Ppsz__AllowAnonymous
              value: "true"
          resources:
            requests: { cpu: "1", memory: 1Gi }
            # .NET keeps its heap within three quarters of this, which leaves room for one job of the largest size.
            limits: { memory: 6Gi }
