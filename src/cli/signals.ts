import { constants } from "node:os";
import type { Run } from "../../services/run.js";
import { isOnTerminal, onCheckpointSignal } from "./first-signals.js";

/** npm passes on a signal that the terminal has sent to this process too, so a quick repeat is the same request. */
const ECHO_MILLISECONDS = 1000;

/** Only Windows has SIGBREAK, and it lacks SIGUSR2. */
const STOP_SIGNALS = (["SIGINT", "SIGTERM", "SIGUSR2", "SIGHUP", "SIGBREAK"] as const).filter(
  (name) => name in constants.signals && (name !== "SIGHUP" || isOnTerminal),
);

export const STOPPING_NOTICE = "Stopping after this step. Interrupt again to quit at once.";

/** Turns the first of these signals into a request to stop, and sets the exit status. A later SIGINT exits at once. */
export function stopOnSignals(onStop: () => void): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  for (const name of STOP_SIGNALS) {
    process.on(name, () => {
      const status = 128 + constants.signals[name];
      if (!controller.signal.aborted) {
        first = performance.now();
        process.exitCode = status;
        onStop();
        controller.abort();
      } else if (name === "SIGINT" && performance.now() - first > ECHO_MILLISECONDS) {
        process.exit(status);
      }
    });
  }
  return controller.signal;
}

/** Makes SIGUSR1 write a checkpoint of this run. Signals that come before it is written share it, if no step lies between. */
export function checkpointOnSignal(run: Run): Run {
  let isOwed = false;
  let repeatedAt = -1;
  const ask = (): void => {
    repeatedAt = isOwed ? run.runLog.step : -1;
    if (isOwed) return;
    isOwed = true;
    run
      .checkpoint()
      .then((step) => {
        isOwed = false;
        run.runLog.note(`Wrote a checkpoint at step ${step}.`);
        if (repeatedAt > step) ask();
      })
      // Only a run that has ended refuses, and it tells why itself.
      .catch(() => {});
  };
  onCheckpointSignal(ask);
  return run;
}
