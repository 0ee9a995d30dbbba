package io.altpath.daemon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/io/altpath/v1/"))
          .importPackages("io.altpath");

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.altpath.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void dataFlowsOneWay() {
    String[] flow = {"linkstate", "tables", "lookup", "rpc", "server", "cli"};
    for (int stage = 0; stage < flow.length - 1; stage++) {
      noClasses()
          .that()
          .resideInAnyPackage(named(flow[stage]))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(named(Arrays.copyOfRange(flow, stage + 1, flow.length)))
          .check(PRODUCT);
    }
  }

  /** That keeps Netty out of what the offline commands load. */
  @Test
  void onlyTheEdgeKnowsTheTransport() {
    String[] edge = named("access", "client", "metrics", "rpc", "systemd");
    noClasses()
        .that()
        .resideOutsideOfPackages(edge)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "io.grpc.netty..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackages(edge)
        .and()
        .resideOutsideOfPackages(named("server", "cli"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(edge)
        .check(PRODUCT);
  }

  private static String[] named(String... packages) {
    return Arrays.stream(packages).map(name -> "io.altpath." + name + "..").toArray(String[]::new);
  }
}
