import { interpolateMagma, interpolatePuOr, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { FrameHeader } from "../src/output/frames/frame-format.js";

export interface ColourScale {
  label: string;
  least: number;
  most: number;
  /** 256 colours as red, green, blue and opacity. */
  table: Uint8ClampedArray<ArrayBuffer>;
}

/** Where a body is not coloured by its speed. Only fixed ones are grey. */
export const BODY_COLOURS = {
  fixed: { particle: "#c4c7cc", obstacle: "#a4a8ae" },
  moving: { particle: "#fbe3b8", obstacle: "#dcb87e" },
};

function tableOf(interpolate: (share: number) => string): ColourScale["table"] {
  // The canvas reads both of the notations that d3 gives.
  const context = new OffscreenCanvas(256, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
  for (let index = 0; index < 256; index++) {
    context.fillStyle = interpolate(index / 255);
    context.fillRect(index, 0, 1, 1);
  }
  return context.getImageData(0, 0, 256, 1).data;
}

const TABLES = {
  speed: tableOf(interpolateViridis),
  vorticity: tableOf((share) => interpolateRdBu(1 - share)),
  pressure: tableOf(interpolatePuOr),
  particles: tableOf((share) => interpolateMagma(0.2 + 0.7 * share)),
};

/** Where a value's colour starts in the table. Values beyond the scale take the colour of its end. */
export function colourOffset({ least, most }: ColourScale, value: number): number {
  return 4 * Math.max(0, Math.min(255, Math.round((255 * (value - least)) / (most - least))));
}

/** Passes over the top tenth, so that the shock of a start or a collision does not wash out the whole film. */
function nearlyLargest(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return sorted[Math.ceil(0.9 * (sorted.length - 1))] || sorted.at(-1) || 1;
}

/** The flow's signed fields have zero in the middle of their scales. Any other field spans its own range. */
export function fieldScale(field: string, label: string, headers: FrameHeader[]): ColourScale {
  const bulks = headers.map(({ slice }) => slice?.ranges[field].bulk ?? [0, 0]);
  const most = nearlyLargest(bulks.map((bulk) => Math.max(...bulk.map(Math.abs))));
  if (field === "speed") return { label, least: 0, most, table: TABLES.speed };
  if (field === "vorticity" || field === "pressure") return { label, least: -most, most, table: TABLES[field] };
  const [least, greatest] = [Math.min(...bulks.flat()), Math.max(...bulks.flat())];
  return { label, least, most: greatest > least ? greatest : least + 1, table: TABLES.speed };
}

export function particleScale(headers: FrameHeader[]): ColourScale {
  const most = nearlyLargest(headers.map(({ particles }) => particles.largestSpeed));
  return { label: "particle speed", least: 0, most, table: TABLES.particles };
}
