package dev.malleable.cli.internal.serve;

import static io.netty.handler.codec.http2.Http2Flags.END_HEADERS;
import static io.netty.handler.codec.http2.Http2Flags.END_STREAM;
import static io.netty.handler.codec.http2.Http2FrameTypes.DATA;
import static io.netty.handler.codec.http2.Http2FrameTypes.GO_AWAY;
import static io.netty.handler.codec.http2.Http2FrameTypes.HEADERS;
import static io.netty.handler.codec.http2.Http2FrameTypes.SETTINGS;
import static io.netty.handler.codec.http2.Http2FrameTypes.WINDOW_UPDATE;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.primitives.Ints;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import java.util.TreeMap;

/** One gRPC call written frame by frame, for the orders that no client can be told to produce. */
final class Http2Socket {
  private static final int UNASSIGNED_TYPE = 0xf0;
  private static final int STREAM = 1;
  private static final byte[] FULL_FRAME = new byte[16_384];

  private final DataInputStream in;
  private final DataOutputStream out;

  Http2Socket(Socket socket, String method) throws IOException {
    in = new DataInputStream(socket.getInputStream());
    out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), 1 << 17));
    out.writeBytes("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
    write(SETTINGS, 0, 0, new byte[0]);
    StringBuilder block = new StringBuilder();
    // Sorted, since the names that start with a colon must come first.
    new TreeMap<>(
            Map.of(
                ":authority", "localhost",
                ":method", "POST",
                ":path", "/" + method,
                ":scheme", "http",
                "content-type", "application/grpc",
                "te", "trailers"))
        .forEach((name, value) -> block.append('\0').append(literal(name)).append(literal(value)));
    write(HEADERS, END_HEADERS, STREAM, block.toString().getBytes(US_ASCII));
    byte[] roomForAnyResponse = Ints.toByteArray(1 << 30);
    write(WINDOW_UPDATE, 0, 0, roomForAnyResponse);
    write(WINDOW_UPDATE, 0, STREAM, roomForAnyResponse);
  }

  private static String literal(String text) {
    return (char) text.length() + text;
  }

  void send(byte[] bytes) throws IOException {
    write(DATA, 0, STREAM, bytes);
  }

  /**
   * Sends at least this many bytes that the server reads and has no use for, like a refused call's
   * request.
   */
  void sendOtherTraffic(int bytes) throws IOException {
    for (int sent = 0; sent < bytes; sent += FULL_FRAME.length) {
      write(UNASSIGNED_TYPE, 0, 0, FULL_FRAME);
    }
  }

  /** Ends the request, and returns the response's bytes. */
  byte[] finish() throws IOException {
    write(DATA, END_STREAM, STREAM, new byte[0]);
    out.flush();
    ByteArrayOutputStream response = new ByteArrayOutputStream();
    while (true) {
      int lengthAndType = in.readInt();
      int flags = in.readByte();
      in.skipNBytes(Integer.BYTES);
      byte[] payload = in.readNBytes(lengthAndType >>> 8);
      int type = lengthAndType & 0xff;
      if (type == DATA) {
        response.writeBytes(payload);
      } else if (type == GO_AWAY) {
        throw new IOException("GOAWAY: " + new String(payload, 8, payload.length - 8, US_ASCII));
      } else if (type == HEADERS && (flags & END_STREAM) != 0) {
        return response.toByteArray();
      }
    }
  }

  private void write(int type, int flags, int stream, byte[] payload) throws IOException {
    out.writeInt(payload.length << 8 | type);
    out.writeByte(flags);
    out.writeInt(stream);
    out.write(payload);
  }
}
