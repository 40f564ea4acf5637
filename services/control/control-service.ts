import { type handleUnaryCall, type ServerWritableStream, status } from "@grpc/grpc-js";
import { messageOf } from "../../src/errors.js";
import type {
  ControlServiceServer,
  GetParticlesRequest,
  Particle,
  ParticleList,
  Status,
  WatchProgressRequest,
} from "../../src/network/control/generated/silt/v1/control.js";
import { Body, partOf } from "../../src/physics/bodies/state.js";
import type { Run, RunState } from "../run.js";

/** Keeps a reply below the 4 MB that gRPC clients take by default. */
const PAGE = 10_000;

function statusOf({ runLog, loaded, pool, state }: Run): Status {
  const { steps: step, time, particles, blocks, recoveries, secondsPerStep } = runLog.summary("running");
  const { dt = 0, cfl = 0, contacts = 0, stepsLeft = 0, secondsLeft } = runLog.latest ?? {};
  const { checkpointStep } = runLog;
  const workers = pool.liveWorkers;
  return {
    name: loaded.case.name,
    state,
    step,
    time,
    dt,
    cfl,
    particles,
    contacts,
    blocks,
    workers,
    recoveries,
    checkpointStep,
    secondsPerStep,
    stepsLeft,
    secondsLeft,
  };
}

async function listParticles(run: Run, { firstId, limit }: GetParticlesRequest): Promise<ParticleList> {
  const { clock, records } = await run.request((coordinator) => coordinator.readParticles());
  const count = records.length / Body.length;
  const particles: Particle[] = [];
  let id = firstId;
  for (; id < count && particles.length < Math.min(limit || PAGE, PAGE); id++) {
    const part = (offset: number, length = 3): number[] => [...partOf(records, id, offset, length)];
    if (records[id * Body.length + Body.present] !== 1) continue;
    particles.push({
      id,
      diameter: 2 * records[id * Body.length + Body.radius],
      position: part(Body.position),
      velocity: part(Body.velocity),
      angularVelocity: part(Body.spin),
      orientation: part(Body.orientation, 4),
      force: part(Body.load),
      torque: part(Body.load + 3),
    });
  }
  return { step: clock.step, time: clock.time, particles, nextId: id < count ? id : undefined };
}

/** No step marks a pause or a recovery, so a stream looks for them this often. */
const STATE_MILLISECONDS = 100;

/** A client that falls behind misses steps; it never holds up the run or fills its memory. */
async function watch(run: Run, call: ServerWritableStream<WatchProgressRequest, Status>): Promise<void> {
  let sent = Number.NEGATIVE_INFINITY;
  let state: RunState | undefined;
  const send = (): void => {
    const isDue = state !== run.state || performance.now() - sent >= 1000 * call.request.intervalSeconds;
    if (!isDue || !call.writable || call.writableNeedDrain) return;
    sent = performance.now();
    state = run.state;
    call.write(statusOf(run));
  };
  send();
  run.runLog.watchers.add(send);
  const timer = setInterval(() => void (state !== run.state && send()), STATE_MILLISECONDS);
  await new Promise((resolve) => {
    call.on("close", resolve);
    run.done.then(resolve, resolve);
  });
  clearInterval(timer);
  run.runLog.watchers.delete(send);
  if (!call.writable) return;
  // An argument to `end` would be taken for trailing metadata.
  if (state !== run.state) call.write(statusOf(run));
  call.end();
}

/** The server listens before the run starts, so that a port that is taken is found before the folder is touched. */
export function controlService(started: Promise<Run>): ControlServiceServer {
  const answer =
    <Request, Reply>(work: (run: Run, request: Request) => Promise<Reply>): handleUnaryCall<Request, Reply> =>
    ({ request }, reply) => {
      started
        .then((run) => work(run, request))
        .then(
          (result) => reply(null, result),
          (error) => reply({ code: status.FAILED_PRECONDITION, details: messageOf(error) }),
        );
    };
  const order = (act: (run: Run) => unknown): handleUnaryCall<object, Status> =>
    answer(async (run) => {
      await act(run);
      return statusOf(run);
    });
  return {
    getStatus: order(() => {}),
    watchProgress: (call) => void started.then((run) => watch(run, call)),
    getParticles: answer(listParticles),
    pause: order((run) => run.pause()),
    resume: order((run) => run.resume()),
    checkpoint: order((run) => run.checkpoint()),
    stop: order((run) => {
      run.stop();
      return run.done;
    }),
  };
}
