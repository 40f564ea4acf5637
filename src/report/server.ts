import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError, messageOf } from "../errors.js";
import { FRAME_FILES, stepsOnDisk } from "../output/folder/step-files.js";
import { readSummary, SUMMARY } from "../output/summary.js";
import { readFrame } from "./animation-data.js";
import { renderPage } from "./page.js";
import type { PageData } from "./page-data.js";
import { reportData } from "./report.js";
import { RunFiles } from "./run-files.js";

const LOOPBACK = "127.0.0.1";
/** Another site can point its own name at loopback, but cannot choose this header. Any port will do, for a tunnel. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

type Reply = [status: number, type: string, body: string | Buffer];

function revisionOf(files: RunFiles): string {
  const stamps = [files.stampOf(SUMMARY), files.stampOf("flow.csv"), ...stepsOnDisk(files.root, FRAME_FILES)];
  // A run whose process dies changes its status, and none of its files.
  return createHash("sha256")
    .update([readSummary(files.root).status, ...stamps].join())
    .digest("hex");
}

/** No part of an address is ever used as a path: a frame is asked for by its step. */
function answer(files: RunFiles, { method, headers, url = "" }: IncomingMessage): Reply {
  if (!OWN_HOST.test(headers.host ?? "")) return [403, "text/plain", "Use the address that silt view printed."];
  if (method !== "GET" && method !== "HEAD") return [405, "text/plain", "This server can only be read."];
  const [path, query] = url.split("?");
  // The revision comes first, so that a change during the reading shows at the next request.
  const liveData = (): PageData => ({ revision: revisionOf(files), ...reportData(files, true) });
  if (path === "/") return [200, "text/html; charset=utf-8", renderPage(liveData())];
  if (path === "/data") {
    return query === revisionOf(files)
      ? [204, "text/plain", ""]
      : [200, "application/json", JSON.stringify(liveData())];
  }
  const step = /^\/frames\/(\d{1,15})$/.exec(path)?.[1];
  const frame = step === undefined ? undefined : readFrame(files, Number(step));
  return frame ? [200, "application/octet-stream", frame.body] : [404, "text/plain", "There is no such page."];
}

function answerSafely(files: RunFiles, request: IncomingMessage): Reply {
  const unavailable = (reason: string): Reply => [503, "text/plain; charset=utf-8", reason];
  try {
    // A run that is being overwritten has no summary for a moment. The page tries again.
    return files.pathOf(SUMMARY) ? answer(files, request) : unavailable("The folder holds no run just now.");
  } catch (error) {
    return unavailable(messageOf(error));
  }
}

/** Serves a run's report on loopback. Port 0 takes any free one. */
export async function serveReport(folder: string, port: number): Promise<{ server: Server; url: string }> {
  const files = new RunFiles(folder);
  const server = createServer((request, response) => {
    const [status, type, body] = answerSafely(files, request);
    response.writeHead(status, {
      "Content-Type": type,
      "Cache-Control": "no-store",
      "X-Content-Type-Options": "nosniff",
      "Cross-Origin-Resource-Policy": "same-origin",
    });
    response.end(body);
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    throw new InputError(`Cannot listen on port ${port}: ${messageOf(error)}. Choose another with --port.`);
  }
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
