package io.altpath.daemon.files.lsdb;

import com.google.common.net.InetAddresses;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.altpath.daemon.model.LabelBlock;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.SafeText;
import io.altpath.daemon.support.input.TextFile;
import io.altpath.daemon.support.net.IpAddresses;
import io.altpath.daemon.support.net.Prefix;
import java.net.Inet4Address;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads the lines of a reply, and the values that OSPF's and IS-IS's have in common. */
final class ReplyText {
  static final long MAX_UINT32 = 0xFFFF_FFFFL;

  private ReplyText() {}

  /** Hands over each line, and puts its number before any refusal. FRR 8 prints JSON as one. */
  static void forEachLine(TextFile reply, Consumer<String> reader) {
    reply.read(
        text -> {
          char[] block = new char[8192];
          StringBuilder line = new StringBuilder();
          int number = 1;
          try {
            for (int count; (count = text.read(block)) >= 0; text.nextEntry()) {
              int start = 0;
              for (int i = 0; i < count; i++) {
                if (block[i] == '\n') {
                  reader.accept(line.append(block, start, i - start).toString());
                  line.setLength(0);
                  start = i + 1;
                  number++;
                }
              }
              line.append(block, start, count - start);
            }
            reader.accept(line.toString());
          } catch (BadInputException e) {
            throw String.valueOf(e.getMessage()).startsWith("line ") ? e : e.at("line " + number);
          }
          return number;
        });
  }

  /** Returns the word that follows a label, up to a space, comma or bracket; or "" if none does. */
  static String after(String label, String text) {
    int start = text.indexOf(label);
    return start < 0 ? "" : word(text, start + label.length());
  }

  static String word(String text, int from) {
    int start = from;
    while (start < text.length() && text.charAt(start) == ' ') {
      start++;
    }
    int end = start;
    while (end < text.length() && " \t,()".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return text.substring(start, end);
  }

  /** Parses a decimal number, or a hexadecimal one after "0x". */
  static long whole(String word, long most) {
    Long value =
        word.startsWith("0x") ? Longs.tryParse(word.substring(2), 16) : Longs.tryParse(word);
    if (value == null || value < 0 || value > most) {
      throw new BadInputException(
          "expected a whole number from 0 to " + most + ", not " + SafeText.quote(word));
    }
    return value;
  }

  static boolean isLabel(long value) {
    return value >= IpAddresses.MIN_LABEL && value <= IpAddresses.MAX_LABEL;
  }

  /** Returns a block of labels, or nothing if a router advertises one that cannot exist. */
  static Optional<LabelBlock> labelBlock(long first, long size) {
    return size > 0 && isLabel(first) && isLabel(first + size - 1)
        ? Optional.of(new LabelBlock((int) first, (int) size))
        : Optional.empty();
  }

  /** Returns an IPv4 address or router id as a number. */
  static long ipv4(String text) {
    if (IpAddresses.parse(text) instanceof Inet4Address address) {
      return Integer.toUnsignedLong(Ints.fromByteArray(address.getAddress()));
    }
    throw new BadInputException(SafeText.quote(text) + " is not an IPv4 address");
  }

  static String dotted(long ipv4) {
    return InetAddresses.toAddrString(InetAddresses.fromInteger((int) ipv4));
  }

  /** Parses "10.0.0.0/8". Routers may advertise host bits, which do not count. */
  static Prefix prefix(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      throw new BadInputException(SafeText.quote(text) + " is not a prefix");
    }
    return prefix(text.substring(0, slash), text.substring(slash + 1));
  }

  /** Takes a length, or an IPv4 mask. */
  static Prefix prefix(String address, String mask) {
    Prefix host = Prefix.of(IpAddresses.parse(address));
    int length =
        mask.contains(".")
            ? Integer.numberOfLeadingZeros(~(int) ipv4(mask))
            : (int) whole(mask, host.length());
    return Prefix.covering(host.address(), length);
  }
}
