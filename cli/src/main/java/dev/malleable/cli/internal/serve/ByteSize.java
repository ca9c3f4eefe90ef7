package dev.malleable.cli.internal.serve;

import dev.malleable.formats.internal.text.SafeText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a size such as 64MiB, also as Kubernetes (64Mi) and Java (64m) spell it. */
final class ByteSize implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    Matcher size = Pattern.compile("(?i)(\\d{1,18}) ?(?:([kmg])(?:ib?)?|b)?").matcher(text);
    if (size.matches()) {
      String unit = size.group(2);
      int shift =
          unit == null ? 0 : 10 * (1 + "kmg".indexOf(Character.toLowerCase(unit.charAt(0))));
      long number = Long.parseLong(size.group(1));
      if (number <= Long.MAX_VALUE >> shift) {
        return number << shift;
      }
    }
    throw new TypeConversionException(
        SafeText.quote(text) + " is not a size such as 512KiB, 64MiB or 1GiB.");
  }
}
