import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { FRAME_FILES, stepFileName, stepsOnDisk } from "../../src/output/folder/step-files.js";
import { parseFrame } from "../../src/output/frames/frame-encoding.js";
import { decodeFrame } from "../../src/output/frames/frame-format.js";

export const MARKUP = `</script></title><img src=x onerror="window.injected=1"><!-- & ]]>`;

export const tinyVortex = {
  domain: { size: [1, 1], cells: [8, 8] },
  boundaries: { x: "periodic", y: "periodic" },
  fluid: { viscosity: 0.001, initialVelocity: ["sin(2*pi*y)", 0] },
  time: { dt: 0.01, steps: 20 },
};

export const frameSteps = (out) => stepsOnDisk(out, FRAME_FILES);
export const frameBytes = (out, step) => readFileSync(join(out, stepFileName(FRAME_FILES, step)));

export function frameAt(out, step, domain) {
  const { header, body } = parseFrame(frameBytes(out, step));
  return { header, ...decodeFrame(header, new Int16Array(Uint8Array.from(inflateSync(body)).buffer), domain) };
}

export function dataOf(path) {
  return JSON.parse(/<script id="data"[^>]*>(.*?)<\/script>/s.exec(readFileSync(path, "utf8"))[1]);
}

export const chartIn = (data, title) =>
  data.sections.flatMap(({ charts = [] }) => charts).find((chart) => chart.title === title);

export function amendSummary(out, changes) {
  const path = join(out, "summary.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...changes }));
}
