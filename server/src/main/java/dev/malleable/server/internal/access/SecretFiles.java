package dev.malleable.server.internal.access;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the small files that flags name, with errors that never show their content. */
final class SecretFiles {
  private static final int MAX_BYTES = 4 << 20;

  private SecretFiles() {}

  static byte[] read(String flag, Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_BYTES);
    } catch (NoSuchFileException e) {
      throw new SetupException(flag + " " + file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new SetupException(flag + " " + file + ": permission denied", e);
    } catch (IOException e) {
      throw new SetupException(flag + " " + file + ": " + e.getMessage(), e);
    }
  }
}
