// The entry point of a thread that hashes. It hands back each array that it is sent, and answers null with the digest.
import { createHash } from "node:crypto";
import { parentPort } from "node:worker_threads";

const hash = createHash("sha256");
parentPort?.on("message", (bytes: Uint8Array<ArrayBuffer> | null) => {
  if (bytes) hash.update(bytes);
  parentPort?.postMessage(bytes ? bytes.buffer : hash.digest("hex"), bytes ? [bytes.buffer] : []);
});
