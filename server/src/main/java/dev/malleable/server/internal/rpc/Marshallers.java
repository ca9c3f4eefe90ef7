package dev.malleable.server.internal.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor.Marshaller;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Lets the solver's methods take and give bytes in place of generated messages. */
final class Marshallers {
  private Marshallers() {}

  static Marshaller<Payload> requests(int maxBytes) {
    return new Marshaller<>() {
      @Override
      public Payload parse(InputStream message) {
        return Payload.take(message, maxBytes);
      }

      @Override
      public InputStream stream(Payload request) {
        throw new UnsupportedOperationException("a server sends no requests");
      }
    };
  }

  static Marshaller<ByteString> responses() {
    return new Marshaller<>() {
      @Override
      public ByteString parse(InputStream message) {
        throw new UnsupportedOperationException("a server reads no responses");
      }

      @Override
      public InputStream stream(ByteString response) {
        return new Outgoing(response);
      }
    };
  }

  /** Netty's transport drains this without a copy between; the in-process one reads it. */
  private static final class Outgoing extends FilterInputStream implements Drainable, KnownLength {
    private final ByteString message;

    Outgoing(ByteString message) {
      super(message.newInput());
      this.message = message;
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      ByteString rest = message.substring(message.size() - in.available());
      CodedOutputStream out = CodedOutputStream.newInstance(target, 64);
      out.writeRawBytes(rest);
      out.flush();
      in = InputStream.nullInputStream();
      return rest.size();
    }
  }
}
