import { constants } from "node:os";

/** npm passes on a signal that the terminal has sent to this process too, so a quick repeat is the same request. */
const ECHO_MILLISECONDS = 1000;

/** Turns the first SIGINT or SIGTERM into a request to stop, and sets the exit status. A later SIGINT exits at once. */
export function stopOnSignals(onStop: () => void): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  for (const name of ["SIGINT", "SIGTERM"] as const) {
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
