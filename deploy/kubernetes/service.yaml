# Headless: the name resolves to every ready pod, and gRPC clients balance calls over them.
apiVersion: v1
kind: Service
metadata:
  name: malleable
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: malleable
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
    - name: https
      port: 8080
      targetPort: https
