import { FRAME_FILES, stepFileName, stepsOnDisk } from "../output/folder/step-files.js";
import { encodeFrame, type Frame, parseFrame } from "../output/frames/frame-encoding.js";
import { mostCrowded } from "../output/frames/frame-files.js";
import { flagsOf } from "../output/run-lengths.js";
import type { Setup } from "../output/setup.js";
import { fixedRowMarker } from "./fixed-bodies.js";
import type { AnimationData, PageFrame } from "./page-data.js";
import type { RunFiles } from "./run-files.js";
import type { Rows } from "./series-sample.js";

/** As base64 this is 16 MB, which leaves room under 20 MB for the plots and the script. */
const ANIMATION_BYTES = 12e6;

export function readFrame(files: RunFiles, step: number): Frame | undefined {
  const bytes = files.bytes(stepFileName(FRAME_FILES, step));
  return bytes && parseFrame(bytes);
}

/** A run without frames can still show where its particles ended. */
function frameOfRows(rows: Rows, { domain, catalogue, fixed }: Setup): Frame {
  const [x, y, z, vx, vy, vz, diameter] = ["x", "y", "z", "vx", "vy", "vz", "diameter"].map((name) =>
    rows.column(name),
  );
  const [ids, flags] = [rows.column("id"), flagsOf(fixed ?? [])];
  const indices = ids.map((id) => catalogue?.indices[id] ?? -1);
  const quaternion = ["qw", "qx", "qy", "qz"].map((name) => rows.column(name));
  const particles = x.map((_, row) => ({
    position: [x[row], y[row], z[row]],
    radius: catalogue?.shapes[indices[row]]?.spans ? 0 : diameter[row] / 2,
    speed: Math.hypot(vx[row], vy[row], vz[row]),
    isFixed: fixed ? flags[ids[row]] : catalogue?.shapes[indices[row]]?.spans !== undefined,
    shaped: indices[row] < 0 ? undefined : { index: indices[row], orientation: quaternion.map((part) => part[row]) },
  }));
  const present = rows.isSampled ? Number(rows.texts("id").at(-1)) + 1 : rows.count;
  return encodeFrame({ step: rows.column("step")[0], time: rows.column("time")[0], box: domain, particles, present });
}

function embedded({ header, body }: Frame): PageFrame {
  return { header, body: body.toString("base64") };
}

export function animationData(
  files: RunFiles,
  setup: Setup,
  lastParticles: Rows | undefined,
  isLive: boolean,
): AnimationData {
  const scene = { domain: setup.domain, gravity: setup.gravity, shapes: setup.catalogue?.shapes };
  const marked = fixedRowMarker(files, setup.fixed);
  const frames = stepsOnDisk(files.root, FRAME_FILES)
    .flatMap((step) => readFrame(files, step) ?? [])
    .map(({ header, body }) => ({ header: marked(header), body }));
  if (frames.length === 0) {
    return { ...scene, frames: lastParticles ? [embedded(frameOfRows(lastParticles, setup))] : [] };
  }
  if (isLive) {
    // The stamp tells a step's frame from the one that it had before a rollback or an overwrite.
    const addressOf = (step: number): string => `frames/${step}?${files.stampOf(stepFileName(FRAME_FILES, step))}`;
    return { ...scene, frames: frames.map(({ header }) => ({ header, address: addressOf(header.step) })) };
  }
  const room = ANIMATION_BYTES - 0.75 * JSON.stringify(scene.shapes ?? []).length;
  while (frames.length > 2 && frames.reduce((sum, { body }) => sum + body.length, 0) > room) {
    frames.splice(mostCrowded(frames.map(({ header }) => header.time)), 1);
  }
  return { ...scene, frames: frames.map(embedded) };
}
