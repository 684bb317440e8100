# docs/operations.md has the two secrets that these need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - postgres.yaml
  - api.yaml
  - worker.yaml
images:
  # Set newName to the place where you pushed the image, and add its tag as newTag.
  - name: ppsz-service
    newName: ppsz-service
patches:
  - path: node.yaml
    target:
      kind: Deployment
