apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: malleable
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: malleable
  minReplicas: 3
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 60
  behavior:
    # Removing a pod cuts its searches short.
    scaleDown:
      stabilizationWindowSeconds: 600
