package io.altpath.daemon;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each uses only those after it. */
  private static final List<String> GROUPS =
      List.of(
          "cli",
          "app",
          "api",
          "output",
          "policy",
          "routing",
          "feed",
          "analysis",
          "files",
          "linkstate",
          "schema",
          "model",
          "wire",
          "support");

  private static final int MAX_FILES_IN_A_FOLDER = 22;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(
              location -> !location.contains("/io/altpath/v1/") && !location.contains("test-"))
          .importPackages("io.altpath");

  @Test
  void everyClassOfTheDaemonIsInAGroup() {
    noClasses()
        .that()
        .resideInAPackage("io.altpath.daemon..")
        .should()
        .resideOutsideOfPackages(daemon(GROUPS))
        .check(PRODUCT);
  }

  @Test
  void eachGroupUsesOnlyThoseBelowIt() {
    for (int group = 1; group < GROUPS.size(); group++) {
      noClasses()
          .that()
          .resideInAnyPackage(daemon(GROUPS.subList(group, GROUPS.size())))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(daemon(GROUPS.subList(0, group)))
          .check(PRODUCT);
    }
  }

  @Test
  void packagesFormNoCycleAtAnyLevel() {
    for (String slice : List.of("(*)..", "(*).(*)..", "(*).(*).(*)..", "(**)")) {
      slices().matching("io.altpath." + slice).should().beFreeOfCycles().check(PRODUCT);
    }
  }

  /**
   * Beyond the exported packages, the daemon may use planning, table repair, the staleness of
   * segment lists and the chunked list.
   */
  @Test
  void theDaemonKeepsOutOfTheSolversSearches() {
    Set<String> allowed =
        Set.of(
            "storage.Alignment",
            "storage.Chunks",
            "staleness.ViewChanges",
            "search.core.NetworkDifference",
            "search.segments.TreeMemory",
            "search.table.SourceRoutes",
            "search.table.TableSolver",
            "planning.teletraffic.LossNetwork",
            "planning.simulation.Simulator",
            "planning.simulation.Estimate",
            "planning.heuristics.PlanLimits",
            "planning.heuristics.PlanMethod",
            "planning.heuristics.PlanMonitor",
            "planning.heuristics.Planner",
            "planning.heuristics.ShortestPlan");
    var stated =
        resideInAnyPackage(
                "io.altpath.daemon..",
                "io.altpath.v1",
                "io.altpath.graph",
                "io.altpath.qos",
                "io.altpath.route",
                "io.altpath.solver",
                "io.altpath.planning.traffic")
            .or(named(name -> allowed.contains(name.substring("io.altpath.".length()))));
    noClasses()
        .that()
        .resideInAPackage("io.altpath.daemon..")
        .should()
        .dependOnClassesThat(resideInAPackage("io.altpath..").and(DescribedPredicate.not(stated)))
        .check(PRODUCT);
  }

  /** Each component writes its own part of the status, which shows a class as it was configured. */
  @Test
  void protobufStaysAtTheEdges() {
    var status =
        named(
            name ->
                name.matches(
                    ".*\\.(StatusResponse|\\w+Status|Counters|TrafficClass|Threshold)(OrBuilder)?"));
    noClasses()
        .that()
        .resideInAnyPackage(
            daemon(
                List.of(
                    "output",
                    "policy",
                    "routing",
                    "feed",
                    "linkstate",
                    "model",
                    "wire",
                    "support")))
        .and()
        .resideOutsideOfPackages(daemon(List.of("linkstate.journal", "routing.plan")))
        .should()
        .dependOnClassesThat(resideInAPackage("io.altpath.v1").and(DescribedPredicate.not(status)))
        .check(PRODUCT);
  }

  /** That keeps Netty out of what the offline commands load. */
  @Test
  void onlyWhatTalksToOthersKnowsTheTransport() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            daemon(List.of("api", "app.systemd", "output", "feed", "wire", "support.tcp")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "io.grpc.netty..")
        .check(PRODUCT);
  }

  @Test
  void noTwoTopLevelTypesShareAName() {
    assertEquals(Set.of(), morePopularThan(1, JavaClass::getSimpleName));
  }

  @Test
  void foldersStaySmall() {
    assertEquals(Set.of(), morePopularThan(MAX_FILES_IN_A_FOLDER, JavaClass::getPackageName));
  }

  private static Set<String> morePopularThan(int most, Function<JavaClass, String> key) {
    Map<String, Long> counts =
        PRODUCT.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(key, Collectors.counting()));
    counts.values().removeIf(count -> count <= most);
    return new TreeSet<>(counts.keySet());
  }

  /** Goes by the name of the top-level type. */
  private static DescribedPredicate<JavaClass> named(Predicate<String> name) {
    return DescribedPredicate.describe(
        "stated",
        type ->
            type.getName().contains("io.altpath.")
                && name.test(type.getBaseComponentType().getName().replaceAll("\\$.*", "")));
  }

  private static String[] daemon(List<String> packages) {
    return packages.stream().map(name -> "io.altpath.daemon." + name + "..").toArray(String[]::new);
  }
}
