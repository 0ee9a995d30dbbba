package io.altpath.daemon.compatibility;

import com.google.common.reflect.ClassPath;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.Descriptors.MethodDescriptor;
import com.google.protobuf.GeneratedFile;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A schema as one line for each thing that clients and files rely on. Names count as much as
 * numbers, since JSON uses them; which .proto file holds what does not.
 */
final class SchemaSignatures {
  private final SortedSet<String> lines = new TreeSet<>();

  private SchemaSignatures() {}

  /** Finds every file, even one that the service does not import. */
  static Set<FileDescriptor> schemaFiles() throws Exception {
    Set<FileDescriptor> files = new HashSet<>();
    for (var found :
        ClassPath.from(SchemaSignatures.class.getClassLoader())
            .getTopLevelClasses("io.altpath.v1")) {
      if (GeneratedFile.class.isAssignableFrom(found.load())) {
        files.add((FileDescriptor) found.load().getMethod("getDescriptor").invoke(null));
      }
    }
    return files;
  }

  static SortedSet<String> of(Set<FileDescriptor> files) {
    SchemaSignatures promises = new SchemaSignatures();
    for (FileDescriptor file : files) {
      file.getMessageTypes().forEach(promises::addMessage);
      file.getEnumTypes().forEach(promises::addEnum);
      file.getServices().forEach(service -> service.getMethods().forEach(promises::addMethod));
    }
    return promises.lines;
  }

  private void addMessage(Descriptor message) {
    lines.add(message.getFullName());
    message.getFields().forEach(this::addField);
    message.getNestedTypes().forEach(this::addMessage);
    message.getEnumTypes().forEach(this::addEnum);
  }

  private void addField(FieldDescriptor field) {
    String type =
        switch (field.getType()) {
          case MESSAGE -> field.getMessageType().getFullName();
          case ENUM -> field.getEnumType().getFullName();
          default -> field.getType().name().toLowerCase(Locale.ROOT);
        };
    String label = field.isRepeated() ? "repeated " : field.hasPresence() ? "optional " : "";
    var choice = field.getRealContainingOneof();
    String oneof = choice == null ? "" : " in oneof " + choice.getName();
    lines.add(field.getFullName() + " = " + field.getNumber() + ": " + label + type + oneof);
  }

  private void addEnum(EnumDescriptor type) {
    type.getValues().forEach(value -> lines.add(value.getFullName() + " = " + value.getNumber()));
  }

  private void addMethod(MethodDescriptor method) {
    lines.add(
        "%s(%s%s) returns %s%s"
            .formatted(
                method.getFullName(),
                method.isClientStreaming() ? "stream " : "",
                method.getInputType().getFullName(),
                method.isServerStreaming() ? "stream " : "",
                method.getOutputType().getFullName()));
  }
}
