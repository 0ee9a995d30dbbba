package io.altpath.daemon.app;

import io.altpath.daemon.app.systemd.Systemd;
import io.altpath.daemon.linkstate.events.EventKind;
import io.altpath.daemon.support.config.ListenAddress;
import io.altpath.daemon.support.input.BadInputException;
import io.altpath.daemon.support.log.Log;
import io.altpath.v1.StatusResponse;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Runs a daemon as the whole process: signals, and what systemd is told. */
public final class Lifecycle {
  private Lifecycle() {}

  /** Starts the daemon, and reloads it on each SIGHUP. It stops when the JVM does. */
  public static void run(Supplier<Configuration> read) throws InterruptedException {
    Log.captureLibraryLogs();
    Semaphore sighups = new Semaphore(0);
    onSighup(sighups::release);
    Running running = start(logWarnings(read.get()));
    serve(running.daemon(), running.systemd(), read, sighups);
  }

  private record Running(Daemon daemon, Systemd systemd) {}

  /** Apart from {@link #run}, whose variables would keep the first network in memory for ever. */
  private static Running start(Configuration first) {
    // A signal during the start waits for it to end, so that no route is left behind.
    CompletableFuture<Runnable> stop = new CompletableFuture<>();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop.join().run(), "stop"));
    try {
      Daemon daemon = Daemon.start(first);
      Systemd systemd = Systemd.ready(daemon.progress());
      stop.complete(() -> stop(systemd, daemon));
      return new Running(daemon, systemd);
    } finally {
      stop.complete(() -> {});
    }
  }

  private static void serve(
      Daemon daemon, Systemd systemd, Supplier<Configuration> read, Semaphore sighups)
      throws InterruptedException {
    StatusResponse status = daemon.status();
    Log.info(
        "altpath %s serves %d nodes and %d links on %s"
            .formatted(
                status.getVersion(),
                status.getNodes(),
                status.getLinks(),
                String.join(
                    " and ", daemon.addresses().stream().map(ListenAddress::toString).toList())));
    while (true) {
      sighups.acquire();
      sighups.drainPermits();
      systemd.reloaded(reload(daemon, read));
    }
  }

  /** Returns whether the new configuration is in force. */
  private static boolean reload(Daemon daemon, Supplier<Configuration> read) {
    try {
      daemon.reload(logWarnings(read.get()));
      Log.info("reloaded the configuration");
      daemon.events().record(EventKind.RELOAD, "", "SIGHUP", "reloaded the configuration");
      return true;
    } catch (BadInputException e) {
      String message = "the old configuration stays: " + e.getMessage();
      Log.error(message);
      daemon.events().record(EventKind.RELOAD, "", "SIGHUP", message);
    } catch (RuntimeException fault) {
      Log.error("the reload failed", fault);
    }
    return false;
  }

  private static Configuration logWarnings(Configuration config) {
    config.warnings().forEach(Log::warn);
    return config;
  }

  private static void stop(Systemd systemd, Daemon daemon) {
    systemd.close();
    daemon.close();
    Log.info("stopped");
  }

  /** The JDK's only way to a signal. Naming the class draws a warning that cannot be suppressed. */
  private static void onSighup(Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      var run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object before =
          signal
              .getMethod("handle", signal, handler)
              .invoke(
                  null,
                  signal.getConstructor(String.class).newInstance("HUP"),
                  MethodHandleProxies.asInterfaceInstance(
                      handler, MethodHandles.dropArguments(run, 0, signal)));
      if (handler.getField("SIG_IGN").get(null).equals(before)) {
        Log.warn("SIGHUP is ignored, as under nohup, so a change of configuration takes a restart");
      }
    } catch (ReflectiveOperationException e) {
      Log.warn("this JVM does not pass SIGHUP on, so a change of configuration takes a restart");
    }
  }
}
