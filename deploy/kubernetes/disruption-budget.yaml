apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: malleable
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: malleable
