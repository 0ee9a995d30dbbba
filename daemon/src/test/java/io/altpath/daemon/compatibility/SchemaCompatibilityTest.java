package io.altpath.daemon.compatibility;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Label;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Type;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SchemaCompatibilityTest {
  @Test
  void everyReleasedPromiseStillHolds() throws Exception {
    ReleasedFixtures.assertKept(
        "released.txt", SchemaSignatures.of(SchemaSignatures.schemaFiles()));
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
    return ReleasedFixtures.broken(before, promises(file)).size();
  }

  private static FieldDescriptorProto.Builder field(FileDescriptorProto.Builder file) {
    return file.getMessageTypeBuilder(0).getFieldBuilder(0);
  }

  private static Set<String> promises(FileDescriptorProto.Builder file) throws Exception {
    return SchemaSignatures.of(
        Set.of(FileDescriptor.buildFrom(file.build(), new FileDescriptor[0])));
  }
}
