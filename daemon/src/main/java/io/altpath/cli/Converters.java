package io.altpath.cli;

import io.altpath.input.BadInputException;
import io.altpath.input.Quantity;
import io.altpath.input.SafeText;
import picocli.CommandLine.ITypeConverter;

/** Reads the values of flags that their Java type alone does not describe. */
final class Converters {
  private Converters() {}

  /** Mb/s, or a number with its unit. */
  static final class Bandwidth implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Quantity.BANDWIDTH.parse(text);
    }
  }

  /** Milliseconds, or a number with its unit. */
  static final class Delay implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Quantity.DELAY.parse(text);
    }
  }

  /** A count, metric or SRLG of 32 bits. */
  static final class Unsigned implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      try {
        return Integer.parseUnsignedInt(text);
      } catch (NumberFormatException e) {
        throw new BadInputException(
            SafeText.quote(text) + " is not a whole number from 0 to 4294967295", e);
      }
    }
  }
}
