# docs/operations.md has the two secrets that these need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - postgres.yaml
  - api.yaml
  - worker.yaml
images:
  # Set newName to the place where you pushed the image.
  - name: ppsz-service
    newName: ppsz-service
    newTag: 1.0.0
patches:
  - path: node.yaml
    target:
      kind: Deployment
