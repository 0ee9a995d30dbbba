package io.altpath.daemon.api.transport;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MessageScannerTest {
  @Test
  void findsEachPrefixHoweverTheBytesAreFramed() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      List<Long> lengths = random.longs(6, 0, 12).boxed().toList();
      ByteBuf stream = Unpooled.buffer();
      lengths.forEach(
          length -> stream.writeByte(0).writeInt(length.intValue()).writeZero(length.intValue()));
      int soundBytes = stream.readableBytes();
      stream.writeByte(1).writeInt(-1).writeZero(20);

      MessageScanner scanner = new MessageScanner();
      List<Long> seen = new ArrayList<>();
      int passed = 0;
      while (seen.size() <= lengths.size()) {
        ByteBuf frame = stream.readSlice(random.nextInt(20));
        passed += scanner.scan(frame, (flags, length) -> seen.add(length) && flags == 0);
      }

      assertEquals(0xFFFF_FFFFL, seen.remove(lengths.size()));
      assertEquals(lengths, seen);
      assertTrue(
          passed >= soundBytes && passed < soundBytes + 5, "at most a part of the refused prefix");
    }
  }
}
