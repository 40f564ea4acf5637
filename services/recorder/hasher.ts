import { on } from "node:events";
import { Worker as Thread } from "node:worker_threads";
import { bytesIn, type Hasher, type Section } from "../../src/output/checkpoint/state-hash.js";
import { packagePath } from "../../src/package-path.js";
import { roomForThreads, threadLimits } from "../../src/planning/machine/address-space.js";

/** Less is hashed in about the time that a thread takes to start. */
const LEAST_THREAD_BYTES = 2 ** 26;
const [BUFFERS, BUFFER_BYTES] = [4, 2 ** 21];

/** Hashes on a thread of its own. A few buffers go there and back, so a slow hash holds the source up. */
export class ThreadHasher implements Hasher {
  private readonly thread = new Thread(packagePath("dist", "services", "recorder", "hash-thread.js"), {
    execArgv: [],
    resourceLimits: threadLimits(),
  });
  private readonly replies = on(this.thread, "message");
  private buffers = 0;

  async update(bytes: Uint8Array): Promise<void> {
    for (let start = 0; start < bytes.length; start += BUFFER_BYTES) {
      const part = bytes.subarray(start, start + BUFFER_BYTES);
      const buffer = this.buffers++ < BUFFERS ? new ArrayBuffer(BUFFER_BYTES) : ((await this.reply()) as ArrayBuffer);
      const copy = new Uint8Array(buffer, 0, part.length);
      copy.set(part);
      this.thread.postMessage(copy, [buffer]);
    }
  }

  async digest(): Promise<string> {
    this.thread.postMessage(null);
    for (;;) {
      const reply = await this.reply();
      if (typeof reply === "string") return reply;
    }
  }

  async close(): Promise<void> {
    await this.thread.terminate();
  }

  private async reply(): Promise<ArrayBuffer | string> {
    return (await this.replies.next()).value[0];
  }
}

/** Lends `work` a thread to hash the sections on, if they are large and there is room for one. */
export async function withHasher<Result>(
  sections: Section[],
  work: (hasher?: Hasher) => Promise<Result>,
): Promise<Result> {
  const hasher = bytesIn(sections) >= LEAST_THREAD_BYTES && roomForThreads() > 0 ? new ThreadHasher() : undefined;
  try {
    return await work(hasher);
  } finally {
    await hasher?.close();
  }
}
