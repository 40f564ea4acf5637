import { mostCrowded } from "../output/film.js";
import { encodeFrame, type Frame, parseFrame } from "../output/frame-encoding.js";
import type { Setup } from "../output/setup.js";
import { FRAME_FILES, stepFileName, stepsOnDisk } from "../output/step-files.js";
import type { FilmData, PageFrame } from "./page-data.js";
import type { RunFiles } from "./run-files.js";
import type { Rows } from "./series-sample.js";

/** As base64 this is 16 MB, which leaves room under 20 MB for the plots and the script. */
const FILM_BYTES = 12e6;

export function readFrame(files: RunFiles, step: number): Frame | undefined {
  const bytes = files.bytes(stepFileName(FRAME_FILES, step));
  return bytes && parseFrame(bytes);
}

/** A run without frames can still show where its particles ended. */
function frameOfRows(rows: Rows, { domain }: Setup): Frame {
  const [x, y, z, vx, vy, vz, diameter] = ["x", "y", "z", "vx", "vy", "vz", "diameter"].map((name) =>
    rows.column(name),
  );
  const particles = x.map((_, row) => ({
    position: [x[row], y[row], z[row]],
    radius: diameter[row] / 2,
    speed: Math.hypot(vx[row], vy[row], vz[row]),
  }));
  const present = rows.isSampled ? Number(rows.texts("id").at(-1)) + 1 : rows.count;
  return encodeFrame({ step: rows.column("step")[0], time: rows.column("time")[0], box: domain, particles, present });
}

function embedded({ header, body }: Frame): PageFrame {
  return { header, body: body.toString("base64") };
}

export function filmData(files: RunFiles, setup: Setup, lastParticles: Rows | undefined, isLive: boolean): FilmData {
  const { domain, gravity } = setup;
  const frames = stepsOnDisk(files.root, FRAME_FILES).flatMap((step) => readFrame(files, step) ?? []);
  if (frames.length === 0) {
    return { domain, gravity, frames: lastParticles ? [embedded(frameOfRows(lastParticles, setup))] : [] };
  }
  if (isLive) {
    // The stamp tells a step's frame from the one that it had before a rollback or an overwrite.
    const addressOf = (step: number): string => `frames/${step}?${files.stampOf(stepFileName(FRAME_FILES, step))}`;
    return { domain, gravity, frames: frames.map(({ header }) => ({ header, address: addressOf(header.step) })) };
  }
  while (frames.length > 2 && frames.reduce((sum, { body }) => sum + body.length, 0) > FILM_BYTES) {
    frames.splice(mostCrowded(frames.map(({ header }) => header.time)), 1);
  }
  return { domain, gravity, frames: frames.map(embedded) };
}
