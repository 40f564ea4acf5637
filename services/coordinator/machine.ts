import { assign, fromPromise, setup } from "xstate";
import type { RunSupervisor } from "./run-supervisor.js";

interface Context {
  run: RunSupervisor;
  pauseRequested: boolean;
  /** Read while gathering, so it is a box that outlives each copy of the context. */
  stop: { requested: boolean };
  error?: unknown;
}

const machineSetup = setup({
  types: { context: {} as Context, input: {} as RunSupervisor, events: {} as { type: "stop" | "pause" | "resume" } },
  actors: { perform: fromPromise<unknown, () => Promise<unknown>>(({ input }) => input()) },
  delays: { pauseCheck: 50 },
});

/** A state that performs a task and goes on to `next`, or with its error to `otherwise`. */
function performing(
  task: (run: RunSupervisor, context: Context) => Promise<unknown>,
  next: string,
  otherwise = "fencing",
) {
  return machineSetup.createStateConfig({
    invoke: {
      src: "perform",
      input:
        ({ context }) =>
        () =>
          task(context.run, context),
      onDone: next,
      onError: { target: otherwise, actions: assign({ error: ({ event }) => event.error }) },
    },
  });
}

/** The life of a run. Requests take effect between steps, where all actors agree on the state. */
export const coordinatorMachine = machineSetup.createMachine({
  id: "coordinator",
  context: ({ input }) => ({ run: input, pauseRequested: false, stop: { requested: false } }),
  on: {
    stop: { actions: ({ context }) => Object.assign(context.stop, { requested: true }) },
    pause: { actions: assign({ pauseRequested: true }) },
    resume: { actions: assign({ pauseRequested: false }) },
  },
  initial: "gathering",
  states: {
    gathering: performing((run, { stop }) => run.gather(() => stop.requested), "gathered", "failed"),
    gathered: {
      always: [{ guard: ({ context }) => !context.run.hasWorkers, target: "finished" }, { target: "joining" }],
    },
    joining: performing((run) => run.join(), "starting"),
    starting: performing((run) => run.coordinator.start(), "betweenSteps"),
    betweenSteps: {
      always: [
        {
          guard: ({ context }) => context.run.loss !== undefined,
          target: "fencing",
          actions: assign({ error: ({ context }) => context.run.loss }),
        },
        { guard: ({ context }) => context.run.coordinator.owesOutput, target: "recording" },
        { guard: ({ context }) => context.run.owesAnswer, target: "answering" },
        { guard: ({ context }) => context.run.hasEnded || context.stop.requested, target: "finishing" },
        { guard: ({ context }) => context.run.owesHandOver, target: "handingOver" },
        { guard: ({ context }) => context.run.coordinator.owesCheckpoint, target: "checkpointing" },
        { guard: ({ context }) => context.pauseRequested, target: "paused" },
        { guard: ({ context }) => context.run.coordinator.owesRecut, target: "recutting" },
        { target: "stepping" },
      ],
    },
    // Straight on to the step: all output and checkpoints of a step then have the cuts that it was taken on.
    recutting: performing((run) => run.recut(), "stepping"),
    stepping: performing((run) => run.coordinator.step(), "betweenSteps"),
    recording: performing((run) => run.coordinator.record(), "betweenSteps"),
    answering: performing((run) => run.answer(), "betweenSteps"),
    checkpointing: performing((run) => run.coordinator.checkpoint(), "betweenSteps"),
    paused: { after: { pauseCheck: "betweenSteps" } },
    handingOver: performing((run) => run.handOver(), "gathering"),
    fencing: performing((run, { error }) => run.fence(error), "gathering", "failed"),
    finishing: performing((run) => run.coordinator.finish(), "finished"),
    finished: { type: "final" },
    failed: { type: "final" },
  },
});
