package dev.malleable.server.internal.testing;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.stub.ClientCalls;
import java.io.ByteArrayInputStream;
import java.io.InputStream;

/** Sends bytes that no generated message would. */
public final class Raw {
  private Raw() {}

  public static <R> MethodDescriptor<byte[], R> method(MethodDescriptor<?, R> method) {
    return method.toBuilder(
            new MethodDescriptor.Marshaller<byte[]>() {
              @Override
              public InputStream stream(byte[] bytes) {
                return new ByteArrayInputStream(bytes);
              }

              @Override
              public byte[] parse(InputStream stream) {
                throw new UnsupportedOperationException();
              }
            },
            method.getResponseMarshaller())
        .build();
  }

  public static <R> R call(Channel channel, MethodDescriptor<?, R> method, byte[] request) {
    return ClientCalls.blockingUnaryCall(channel, method(method), CallOptions.DEFAULT, request);
  }
}
