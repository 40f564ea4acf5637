// Carries calls from the thread that serves gRPC to the service, which lives with the run on the main thread.
import { Writable } from "node:stream";
import type { MessagePort } from "node:worker_threads";
import type { ServerWritableStream, sendUnaryData, UntypedServiceImplementation } from "@grpc/grpc-js";
import { type ControlServiceServer, ControlServiceService } from "./generated/silt/v1/control.js";

type Method = keyof typeof ControlServiceService;
type Refusal = Parameters<sendUnaryData<unknown>>[0];

type ToService = { id: number } & (
  | { kind: "call"; method: Method; request: unknown }
  | { kind: "written" }
  | { kind: "close" }
);
type ToServer = { id: number } & (
  | { kind: "reply"; refusal: Refusal; value?: unknown }
  | { kind: "write"; value: unknown }
  | { kind: "end" }
);

/** The server's side: handlers that pass every call through the port. */
export function relayedService(port: MessagePort): UntypedServiceImplementation {
  const post = (message: ToService): void => port.postMessage(message);
  const calls = new Map<number, { call: ServerWritableStream<unknown, unknown>; reply?: sendUnaryData<unknown> }>();
  let nextId = 0;
  port.on("message", (message: ToServer) => {
    const { id } = message;
    const { call, reply } = calls.get(id) ?? {};
    if (message.kind === "write") {
      call?.write(message.value, () => post({ id, kind: "written" }));
      return;
    }
    calls.delete(id);
    if (message.kind === "end") call?.end();
    else reply?.(message.refusal, message.value);
  });
  const handlerOf =
    (method: Method) =>
    (call: ServerWritableStream<unknown, unknown>, reply?: sendUnaryData<unknown>): void => {
      const id = nextId++;
      calls.set(id, { call, reply });
      if (!reply) call.on("close", () => void (calls.delete(id) && post({ id, kind: "close" })));
      post({ id, kind: "call", method, request: call.request });
    };
  return Object.fromEntries(Object.keys(ControlServiceService).map((name) => [name, handlerOf(name as Method)]));
}

/** The service's side. A handler gets the request and, for a stream, a Writable that feels the client's pace. */
export function answerCalls(port: MessagePort, service: ControlServiceServer): void {
  const post = (message: ToServer): void => port.postMessage(message);
  const streams = new Map<number, Writable>();
  const written = new Map<number, () => void>();
  const openStream = (id: number): Writable => {
    const stream = new Writable({
      objectMode: true,
      write(value, _, done) {
        written.set(id, done);
        post({ id, kind: "write", value });
      },
      final(done) {
        post({ id, kind: "end" });
        done();
      },
    });
    streams.set(id, stream);
    return stream.on("close", () => {
      streams.delete(id);
      written.delete(id);
    });
  };
  port.on("message", (message: ToService) => {
    const { id } = message;
    if (message.kind === "written") written.get(id)?.();
    else if (message.kind === "close") streams.get(id)?.destroy();
    else {
      const { method, request } = message;
      const handle = service[method] as (call: { request: unknown }, reply?: sendUnaryData<unknown>) => void;
      if (ControlServiceService[method].responseStream) handle(Object.assign(openStream(id), { request }));
      else handle({ request }, (refusal, value) => post({ id, kind: "reply", refusal, value }));
    }
  });
}
