package io.altpath.daemon.cli.options;

import io.altpath.daemon.schema.EnumWords;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.Quantity;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.v1.Threshold;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;

/** Reads the values of flags that have a syntax of their own. */
public final class FlagConverters {
  private FlagConverters() {}

  /** Mb/s, or a number with its unit. */
  public static final class Bandwidth implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Quantity.BANDWIDTH.parse(text);
    }
  }

  /** Milliseconds, or a number with its unit. */
  public static final class Delay implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Quantity.DELAY.parse(text);
    }
  }

  /** Where a daemon listens. */
  public static final class Address implements ITypeConverter<ListenAddress> {
    @Override
    public ListenAddress convert(String text) {
      return ListenAddress.parse(text);
    }
  }

  /** Seconds, or a number with its unit. */
  public static final class Time implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Quantity.duration(text);
    }
  }

  /** How long a lease or a drain lasts. */
  public static final class Term implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Quantity.term(text);
    }
  }

  /** A count, metric or SRLG of 32 bits. */
  public static final class Unsigned implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return EnumWords.unsigned(text);
    }
  }

  /** A number of hops, or none. */
  static final class HopSlack implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return EnumWords.hopSlack(text);
    }
  }

  /** An objective with its requested and acceptable values. */
  static final class ThresholdSpec implements ITypeConverter<Threshold> {
    private static final Pattern FORM = Pattern.compile("([a-z]+)=([^:]+):([^:]+)");

    @Override
    public Threshold convert(String text) {
      Matcher parts = FORM.matcher(text);
      String refusal =
          SafeText.quote(text) + " is not OBJECTIVE=REQUESTED:ACCEPTABLE, such as hops=4:6";
      if (!parts.matches()) {
        throw new BadInputException(refusal);
      }
      try {
        return Threshold.newBuilder()
            .setObjective(parts.group(1))
            .setRequested(Double.parseDouble(parts.group(2)))
            .setAcceptable(Double.parseDouble(parts.group(3)))
            .build();
      } catch (NumberFormatException e) {
        throw new BadInputException(refusal, e);
      }
    }
  }
}
