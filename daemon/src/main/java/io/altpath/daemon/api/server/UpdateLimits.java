package io.altpath.daemon.api.server;

import com.google.common.base.Utf8;
import com.google.protobuf.Message;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.input.InputLimits;
import io.altpath.v1.UpdateRequest;
import java.util.List;

/**
 * Limits on the size of what an update stores, so that Topology can send any of it. They are
 * checked as a request comes in, and so bind nothing that was saved earlier.
 */
final class UpdateLimits {
  static final int MAX_TEXT_BYTES = 4096;
  static final int MAX_LIST_ITEMS = 4096;
  static final int MAX_ELEMENT_BYTES = 256 << 10;

  private UpdateLimits() {}

  /** Returns a batch if it is within the limits. */
  static UpdateRequest check(UpdateRequest batch) {
    checkValue("origin", batch.getOrigin());
    checkElements("nodes", batch.getNodesList());
    checkElements("links", batch.getLinksList());
    return batch;
  }

  private static void checkElements(String field, List<? extends Message> elements) {
    for (int i = 0; i < elements.size(); i++) {
      Message element = elements.get(i);
      try {
        // No text or list in a smaller one can be too long.
        if (element.getSerializedSize() > Math.min(MAX_TEXT_BYTES, MAX_LIST_ITEMS)) {
          checkFields("", element);
          InputLimits.requireAtMost(element.getSerializedSize(), MAX_ELEMENT_BYTES, "bytes");
        }
      } catch (BadInputException e) {
        throw e.at(field + "[" + i + "]");
      }
    }
  }

  private static void checkFields(String prefix, Message message) {
    message.getAllFields().forEach((field, value) -> checkValue(prefix + field.getName(), value));
  }

  private static void checkValue(String field, Object value) {
    if (value instanceof String text) {
      InputLimits.requireAtMost(Utf8.encodedLength(text), MAX_TEXT_BYTES, "bytes in " + field);
    } else if (value instanceof List<?> items) {
      InputLimits.requireAtMost(items.size(), MAX_LIST_ITEMS, "items in " + field);
      items.forEach(item -> checkValue(field, item));
    } else if (value instanceof Message nested) {
      checkFields(field + ".", nested);
    }
  }
}
