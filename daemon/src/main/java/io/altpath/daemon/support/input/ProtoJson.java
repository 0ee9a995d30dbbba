package io.altpath.daemon.support.input;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.Message;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reads protobuf's JSON mapping. Protobuf's own parser holds the whole document as a tree and gives
 * no places; this one streams, and refuses an unknown field or a bad value with its line and path.
 */
public final class ProtoJson {
  private static final int MAX_ELEMENTS = 1_000_000;
  private static final Map<Descriptor, Map<String, FieldDescriptor>> FIELDS =
      new ConcurrentHashMap<>();

  private ProtoJson() {}

  /** Reads a file into a builder, and returns that. */
  public static <B extends Message.Builder> B read(TextFile file, B builder) {
    return JsonInput.read(file, json -> read(json, builder));
  }

  /** Reads the current object into a builder, and returns that. */
  public static <B extends Message.Builder> B read(JsonInput json, B builder) throws IOException {
    Descriptor type = builder.getDescriptorForType();
    BitSet seen = new BitSet();
    json.fields(
        name -> {
          FieldDescriptor field = field(json, type, name);
          if (seen.get(field.getIndex())) {
            throw json.refuse("the field is given twice");
          }
          seen.set(field.getIndex());
          OneofDescriptor choice = field.getRealContainingOneof();
          if (choice != null && builder.hasOneof(choice)) {
            String other = builder.getOneofFieldDescriptor(choice).getName();
            throw json.refuse("give " + other + " or " + field.getName() + ", not both");
          }
          if (field.isMapField()) {
            json.fields(key -> add(json, builder, field, entry(json, builder, field, key)));
          } else if (field.isRepeated()) {
            json.elements(() -> add(json, builder, field, value(json, builder, field)));
          } else {
            builder.setField(field, value(json, builder, field));
          }
        });
    return builder;
  }

  /** Finds a field by its snake_case or camelCase name, or refuses the name. */
  public static FieldDescriptor field(JsonInput json, Descriptor type, String name) {
    FieldDescriptor field = FIELDS.computeIfAbsent(type, ProtoJson::fieldsByName).get(name);
    if (field != null) {
      return field;
    }
    List<String> known = type.getFields().stream().map(FieldDescriptor::getName).toList();
    String hint = Suggestions.didYouMean(name, known);
    throw json.refuse(
        "unknown field "
            + SafeText.quote(name)
            + (hint.isEmpty() ? "; the fields are " + String.join(", ", known) : hint));
  }

  private static Map<String, FieldDescriptor> fieldsByName(Descriptor type) {
    Map<String, FieldDescriptor> fields = new HashMap<>();
    for (FieldDescriptor field : type.getFields()) {
      fields.put(field.getName(), field);
      fields.put(field.getJsonName(), field);
    }
    return fields;
  }

  private static void add(
      JsonInput json, Message.Builder builder, FieldDescriptor field, Object value) {
    if (builder.getRepeatedFieldCount(field) == MAX_ELEMENTS) {
      throw json.refuse("too many " + field.getName() + ": the limit is 1,000,000");
    }
    builder.addRepeatedField(field, value);
  }

  private static Message entry(
      JsonInput json, Message.Builder parent, FieldDescriptor field, String key)
      throws IOException {
    Message.Builder entry = parent.newBuilderForField(field);
    List<FieldDescriptor> parts = field.getMessageType().getFields();
    return entry
        .setField(parts.get(0), key)
        .setField(parts.get(1), value(json, entry, parts.get(1)))
        .build();
  }

  private static Object value(JsonInput json, Message.Builder parent, FieldDescriptor field)
      throws IOException {
    return switch (field.getType()) {
      case MESSAGE -> read(json, parent.newBuilderForField(field)).build();
      case STRING -> json.scalar();
      case BOOL -> json.bool();
      case DOUBLE -> json.number();
      case INT32 -> (int) integer(json, Integer.MIN_VALUE, Integer.MAX_VALUE);
      case UINT32 -> (int) integer(json, 0, 0xFFFF_FFFFL);
      case INT64 -> integer(json, Long.MIN_VALUE, Long.MAX_VALUE);
      case UINT64 -> integer(json, 0, Long.MAX_VALUE);
      case ENUM -> constant(json, field);
      default -> throw json.refuse("this field cannot be given in a file");
    };
  }

  private static long integer(JsonInput json, long min, long max) throws IOException {
    String wanted = "a whole number from " + min + " to " + max;
    try {
      long value = json.decimal().longValueExact();
      if (value < min || value > max) {
        throw json.mismatch(wanted);
      }
      return value;
    } catch (NumberFormatException | ArithmeticException e) {
      throw json.mismatch(wanted);
    }
  }

  private static EnumValueDescriptor constant(JsonInput json, FieldDescriptor field)
      throws IOException {
    EnumValueDescriptor constant = field.getEnumType().findValueByName(json.scalar());
    if (constant == null) {
      throw json.mismatch("one of " + field.getEnumType().getValues());
    }
    return constant;
  }
}
