import type { LoadedCase } from "../../src/case/case.js";
import type { ClusterError } from "../../src/errors.js";
import { type Server, serve } from "../../src/network/messaging/calls.js";
import { Mailbox, type Scope } from "../../src/network/messaging/mailbox.js";
import type { Transport } from "../../src/network/messaging/transport.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { modelsOf } from "../../src/physics/models/index.js";
import { Actors } from "../actors.js";
import type { PoolWatcher } from "../pool.js";
import { COORDINATOR, RECORDER, REGISTRY } from "../protocol.js";
import { Recorder } from "../recorder/recorder.js";
import type { StartingPoint } from "../recorder/starting-point.js";
import { Registry } from "../registry/registry.js";
import { Coordinator } from "./coordinator.js";
import type { RunLog } from "./run-log.js";

/** The actors of this process for one placing of the blocks. Nothing in them outlives it: the next starts from disk. */
export class Epoch implements PoolWatcher {
  readonly coordinator: Coordinator;
  private readonly recorder: Recorder;
  private readonly recording: Server;
  private readonly mailboxes: Record<"coordinator" | "registry" | "recorder", Mailbox>;

  constructor(
    transport: Transport,
    scope: Scope,
    loaded: LoadedCase,
    private readonly start: StartingPoint,
    folder: RunFolder,
    runLog: RunLog,
  ) {
    const { layout, slabs } = start;
    const [coordinator, registry, recorder] = [COORDINATOR, REGISTRY, RECORDER].map(
      (name) => new Mailbox(transport, scope, name),
    );
    this.mailboxes = { coordinator, registry, recorder };
    this.coordinator = new Coordinator(coordinator, loaded.case, layout, runLog, slabs);
    this.recorder = new Recorder(recorder, new Actors(recorder, layout, modelsOf(loaded.case)), folder, loaded, start);
    this.recording = serve(recorder, this.recorder);
    serve(registry, new Registry(registry, loaded.case, layout));
  }

  /** Why the epoch can go no further, if it cannot. */
  get loss(): Error | undefined {
    return this.mailboxes.coordinator.closedBy;
  }

  readonly lose = (error: ClusterError): void => this.mailboxes.coordinator.close(error);

  isWaiting(): boolean {
    const isRecording = this.recording.isBusy || this.recorder.writing !== undefined;
    const isOnDisk = isRecording && !this.mailboxes.recorder.isWaiting;
    return this.mailboxes.coordinator.isWaiting && !isOnDisk;
  }

  /** Stops listening, and waits until the recorder has let go of the folder. A checkpoint under way is given up. */
  async close(hasDiverged = false): Promise<void> {
    for (const mailbox of Object.values(this.mailboxes)) mailbox.close();
    await this.recording.idle();
    await this.recorder.writing;
    await this.start.close();
    this.recorder.close();
    if (hasDiverged) this.recorder.discardAfter(this.coordinator.stableCheckpoint);
  }
}
