import { once } from "node:events";
import { connect, createServer } from "node:net";
import { decodeEnvelope, unpackValue } from "../../src/network/messaging/nats/codec.js";
import { readFrame } from "../../src/network/messaging/nats/frames.js";

/** A published message, with what Silt means by it: a heartbeat, a lease, or a frame and perhaps its envelope. */
function interpret(subject, data) {
  const topic = subject.split(".")[2];
  if (topic === "heartbeat" || topic === "lease") return { subject, [topic]: unpackValue(data) };
  const frame = readFrame(data);
  const hasHead = frame?.offset === 0 && frame.headBytes <= frame.bytes.length;
  const envelope = hasHead ? decodeEnvelope(frame.bytes.subarray(0, frame.headBytes), new Uint8Array(0)) : undefined;
  return { subject, frame, envelope };
}

/** Cuts a client's stream into commands, and passes those that publish to `onPublish`. */
function commandReader(onPublish, onOther) {
  let pending = Buffer.alloc(0);
  return (chunk) => {
    pending = pending.length === 0 ? chunk : Buffer.concat([pending, chunk]);
    for (let lineEnd = pending.indexOf("\r\n"); lineEnd >= 0; lineEnd = pending.indexOf("\r\n")) {
      const words = pending.toString("latin1", 0, lineEnd).split(" ");
      const end = lineEnd + 2 + (words[0] === "PUB" ? Number(words.at(-1)) + 2 : 0);
      if (pending.length < end) return;
      const command = pending.subarray(0, end);
      pending = pending.subarray(end);
      if (words[0] === "PUB") onPublish(interpret(words[1], command.subarray(lineEnd + 2, -2)), command);
      else onOther(command);
    }
  };
}

/**
 * Stands between clients and a server on loopback. `filter(message, forward)` sees all that is published, and calls
 * `forward` never to drop it, later to delay it, or twice to repeat it. `stall` makes the clients stop reading.
 */
export async function startProxy(nats, onFinished, filter = (_, forward) => forward()) {
  const links = new Set();
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port: nats.port, host: nats.host, noDelay: true });
    const link = { client, upstream };
    links.add(link);
    for (const socket of [client, upstream]) socket.on("error", () => {});
    client.on("close", () => upstream.end().resume());
    upstream.on("close", () => links.delete(link) && client.destroy());
    upstream.pipe(client);
    const write = (command) => void (upstream.writable && upstream.write(command));
    client.on(
      "data",
      commandReader((message, command) => filter(message, () => write(command)), write),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onFinished(() => {
    server.close();
    for (const { upstream } of links) upstream.destroy();
  });
  return {
    url: `nats://127.0.0.1:${server.address().port}`,
    stall(milliseconds) {
      for (const { upstream, client } of links) {
        upstream.unpipe(client);
        setTimeout(() => upstream.pipe(client), milliseconds);
      }
    },
  };
}
