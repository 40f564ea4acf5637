import type { Metrics } from "../../src/network/metrics/metrics.js";
import type { Run } from "../run.js";

export function exposeRun(metrics: Metrics, run: Run): void {
  const { runLog, pool } = run;
  let steps = 0;
  let registrySeconds = 0;
  runLog.watchers.add(({ phases, messages, bytes, registrySeconds: spent }) => {
    metrics.count({ seconds: phases, messages, bytes });
    steps++;
    registrySeconds += spent;
  });
  metrics.expose("step", "The current step. It goes back in a recovery", () => runLog.step);
  metrics.expose("steps_total", "Steps taken by this process, repeated ones included", () => steps);
  metrics.expose("simulated_time", "The current time, in the case's units", () => runLog.time);
  metrics.expose("time_step", "The last step's length, in the case's units", () => runLog.latest?.dt ?? 0);
  metrics.expose("step_seconds", "The last step's wall time", () => runLog.latest?.seconds ?? 0);
  metrics.expose("registry_seconds_total", "Time spent moving and colliding the particles", () => registrySeconds);
  metrics.expose("cfl", "The last step's Courant number", () => runLog.latest?.cfl ?? 0);
  metrics.expose("max_divergence", "The largest divergence when output was last written", () => runLog.divergence);
  metrics.expose("particles", "Particles in the box", () => runLog.particles);
  metrics.expose("contacts", "Pairs that push on each other, walls included", () => runLog.latest?.contacts ?? 0);
  metrics.expose(
    "checkpoint_age_seconds",
    "Since the last checkpoint, or else since the start",
    () => (performance.now() - runLog.checkpointedAt) / 1000,
  );
  metrics.expose("recoveries_total", "Rollbacks after a lost worker or message", () => runLog.recoveries);
  metrics.expose("live_workers", "Worker processes that serve the run", () => pool.liveWorkers);
  metrics.expose("paused", "1 while the run is paused", () => Number(run.state === "paused"));
}
