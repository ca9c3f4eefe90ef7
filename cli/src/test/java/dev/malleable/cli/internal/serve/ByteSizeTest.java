package dev.malleable.cli.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ByteSizeTest {
  @ParameterizedTest
  @CsvSource({"1000,1000", "2KiB,2048", "64Mi,67108864", "64m,67108864", "3 GiB,3221225472"})
  void reads(String text, long bytes) {
    assertThat(new ByteSize().convert(text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "1.5GiB", "64MB", "999999999999999999GiB"})
  void refuses(String text) {
    assertThatThrownBy(() -> new ByteSize().convert(text)).hasMessageContaining("64MiB");
  }
}
