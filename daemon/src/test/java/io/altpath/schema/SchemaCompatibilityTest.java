package io.altpath.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Label;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Type;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Whatever has been released stays. {@code -Dschema.refresh} adds what is new to the kept copy. */
class SchemaCompatibilityTest {
  private static final Path RELEASED = Path.of("src/test/resources/io/altpath/schema/released.txt");

  @Test
  void everyReleasedPromiseStillHolds() throws Exception {
    Set<String> present = Promises.of(Promises.schemaFiles());
    List<String> released = Files.readAllLines(RELEASED);
    assertNotEquals(List.of(), released);
    assertEquals(List.of(), broken(released, present), "removed or changed since the release");
    if (Boolean.getBoolean("schema.refresh")) {
      Files.write(RELEASED, present);
    }
  }

  @Test
  void changingAFieldBreaksAPromiseButMovingOrAddingOneDoesNot() throws Exception {
    assertEquals(1, brokenBy(file -> field(file).setName("renamed")));
    assertEquals(1, brokenBy(file -> field(file).setNumber(2)));
    assertEquals(1, brokenBy(file -> field(file).setType(Type.TYPE_BYTES)));
    assertEquals(1, brokenBy(file -> field(file).setLabel(Label.LABEL_REPEATED)));
    assertEquals(1, brokenBy(file -> file.getMessageTypeBuilder(0).clearField()));
    assertEquals(
        1,
        brokenBy(file -> file.getServiceBuilder(0).getMethodBuilder(0).setServerStreaming(true)));
    assertEquals(
        1, brokenBy(file -> file.getEnumTypeBuilder(0).getValueBuilder(0).setName("OTHER")));
    assertEquals(0, brokenBy(file -> file.setName("moved.proto")));
    assertEquals(
        0,
        brokenBy(
            file ->
                file.getMessageTypeBuilder(0)
                    .addFieldBuilder()
                    .setName("more")
                    .setNumber(2)
                    .setType(Type.TYPE_BOOL)));
  }

  private static List<String> broken(List<String> released, Set<String> present) {
    return released.stream().filter(promise -> !present.contains(promise)).toList();
  }

  private static int brokenBy(Consumer<FileDescriptorProto.Builder> change) throws Exception {
    FileDescriptorProto.Builder file =
        FileDescriptorProto.newBuilder().setName("small.proto").setSyntax("proto3");
    file.addMessageTypeBuilder()
        .setName("Ping")
        .addFieldBuilder()
        .setName("id")
        .setNumber(1)
        .setType(Type.TYPE_STRING);
    file.addEnumTypeBuilder().setName("Kind").addValueBuilder().setName("PLAIN").setNumber(0);
    file.addServiceBuilder()
        .setName("Echo")
        .addMethodBuilder()
        .setName("Send")
        .setInputType("Ping")
        .setOutputType("Ping");
    List<String> before = List.copyOf(promises(file));
    change.accept(file);
    return broken(before, promises(file)).size();
  }

  private static FieldDescriptorProto.Builder field(FileDescriptorProto.Builder file) {
    return file.getMessageTypeBuilder(0).getFieldBuilder(0);
  }

  private static Set<String> promises(FileDescriptorProto.Builder file) throws Exception {
    return Promises.of(Set.of(FileDescriptor.buildFrom(file.build(), new FileDescriptor[0])));
  }
}
