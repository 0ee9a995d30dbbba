package io.altpath.daemon.app;

import io.altpath.daemon.support.agent.Component;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.PartStatus;
import io.altpath.v1.StatusResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The daemon's running components. They stop in the reverse of the order in which they started. */
final class Components implements Component {
  private final List<Component> started = new CopyOnWriteArrayList<>();
  private final List<Restartable<?, ?>> restartable = new ArrayList<>();

  /** Adds a component that lasts as long as the daemon. */
  <P extends Component> P add(P component) {
    started.add(component);
    return component;
  }

  /** Runs a component while it is configured. A reload that changes its settings restarts it. */
  <S> void addRestartable(
      String name, Function<Configuration, Optional<S>> settingsIn, Function<S, Component> start) {
    addRestartable(name, settingsIn, start, (running, next) -> false);
  }

  /**
   * Likewise for a component that can take some changes as it runs.
   *
   * @param adopt gives it new settings, or returns false if they take a restart
   */
  <S, P extends Component> void addRestartable(
      String name,
      Function<Configuration, Optional<S>> settingsIn,
      Function<S, P> start,
      BiPredicate<P, S> adopt) {
    restartable.add(add(new Restartable<>(name, settingsIn, start, adopt)));
  }

  /** Starts the restartable components that are configured, or refuses. */
  void start(Configuration first) {
    restartable.forEach(component -> component.start(first));
  }

  /** Returns the restartable components of a type that run now. Any thread may call. */
  <T> List<T> running(Class<T> type) {
    return restartable.stream()
        .map(component -> component.running)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  void reconfigure(Configuration next) {
    restartable.forEach(component -> component.reconfigure(next));
  }

  @Override
  public void addTo(StatusResponse.Builder status) {
    started.forEach(component -> component.addTo(status));
  }

  @Override
  public void close() {
    while (!started.isEmpty()) {
      try {
        started.remove(started.size() - 1).close();
      } catch (RuntimeException fault) {
        Log.error("a component failed to stop", fault);
      }
    }
  }

  private static final class Restartable<S, P extends Component> implements Component {
    private final String name;
    private final Function<Configuration, Optional<S>> settingsIn;
    private final Function<S, P> start;
    private final BiPredicate<P, S> adopt;
    private @Nullable S settings;
    private volatile @Nullable P running;
    private volatile @Nullable String problem;

    Restartable(
        String name,
        Function<Configuration, Optional<S>> settingsIn,
        Function<S, P> start,
        BiPredicate<P, S> adopt) {
      this.name = name;
      this.settingsIn = settingsIn;
      this.start = start;
      this.adopt = adopt;
    }

    void start(Configuration configuration) {
      run(settingsIn.apply(configuration).orElse(null));
    }

    private void run(@Nullable S next) {
      close();
      running = next == null ? null : start.apply(next);
      settings = next;
    }

    void reconfigure(Configuration configuration) {
      problem = null;
      Optional<S> next = settingsIn.apply(configuration);
      S before = settings;
      if (!next.equals(Optional.ofNullable(before)) && !tryToRun(next.orElse(null))) {
        tryToRun(before);
      }
    }

    @Override
    public void addTo(StatusResponse.Builder status) {
      Component component = running;
      if (component != null) {
        component.addTo(status);
      }
      String why = problem;
      if (why != null) {
        String summary = component == null ? "stopped" : "runs with its old settings";
        status.addParts(PartStatus.newBuilder().setName(name).setSummary(summary).addProblems(why));
      }
    }

    @Override
    public void close() {
      Component component = running;
      running = null;
      settings = null;
      if (component != null) {
        component.close();
      }
    }

    private boolean tryToRun(@Nullable S next) {
      try {
        P component = running;
        if (component != null && next != null && adopt.test(component, next)) {
          settings = next;
        } else {
          run(next);
        }
        return true;
      } catch (RuntimeException e) {
        problem = String.valueOf(e.getMessage());
        Log.error(name + " did not start: " + problem);
        return false;
      }
    }
  }
}
