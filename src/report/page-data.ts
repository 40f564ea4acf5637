// What a page shows. The code in viewer/ draws it, and treats every string as text.

import type { DrawnShape } from "../geometry/surfaces/drawn-shapes.js";
import type { FrameHeader } from "../output/frames/frame-format.js";
import type { Setup } from "../output/setup.js";

export interface Line {
  label: string;
  x: number[];
  y: number[];
  /** A solid line by default. A reference is dashed and dark, and published values are dark rings. */
  style?: "points" | "joined points" | "reference" | "published";
}

export interface Chart {
  title: string;
  xLabel: string;
  yLabel: string;
  lines: Line[];
  logarithmic?: "y" | "both";
  /** The lines are in order, as of time, and take their colours from a scale. */
  isOrdered?: boolean;
  /** A spike at the start, as a force has when the flow meets a body at once, may be left off the scale. */
  mayStartWithSpike?: boolean;
  /** Names for x = 0, 1, 2 and so on. */
  categories?: string[];
  /** A reference value along one axis and its tolerance, which may be open at an end. */
  target?: { axis: "x" | "y"; value: number; low?: number; high?: number };
}

export interface Table {
  head?: string[];
  rows: string[][];
}

export interface Section {
  title: string;
  notes?: string[];
  tables?: Table[];
  charts?: Chart[];
  /** Long text that is folded away at first. */
  listing?: { title: string; text: string };
}

/** The body is in base64. A live page fetches it from the address instead. */
export type PageFrame = { header: FrameHeader } & ({ body: string } | { address: string });

export interface AnimationData extends Pick<Setup, "domain" | "gravity"> {
  frames: PageFrame[];
  /** Absent for a run of plain spheres or discs. */
  shapes?: DrawnShape[];
}

export interface PageData {
  title: string;
  status: { text: string; tone: "good" | "neutral" | "bad" };
  /** Names and values for the head of the page. */
  facts: [string, string][];
  error?: string;
  warnings?: string[];
  film?: AnimationData;
  sections: Section[];
  footer: string;
  /** Present on a live page. It changes whenever the run folder does. */
  revision?: string;
}
