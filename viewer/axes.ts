import type uPlot from "uplot";
import { brief } from "../src/output/brief.js";

export const INK = "#1d2733";
const FONT = "12px system-ui, sans-serif";

/** The room that an axis and its label take beside and below a plot. */
export const SIDE_ROOM = 76;
export const FOOT_ROOM = 48;
const LABEL_ROOM = 20;

export function tickLabel(value: number | null): string {
  return value === null ? "" : brief(value, 6).replace("e+", "e").replaceAll("-", "−");
}

export function axis(label: string, side: "bottom" | "left" | "right"): uPlot.Axis {
  return {
    label,
    side: { right: 1, bottom: 2, left: 3 }[side],
    size: (side === "bottom" ? FOOT_ROOM : SIDE_ROOM) - LABEL_ROOM,
    labelSize: LABEL_ROOM,
    gap: 3,
    space: side === "bottom" ? 60 : 34,
    font: FONT,
    labelFont: FONT,
    stroke: INK,
    grid: { stroke: "#e9edf1", width: 1 },
    ticks: { stroke: "#9aa5b1", width: 1, size: 4 },
    values: (_, ticks) => ticks.map(tickLabel),
  };
}

/** At most about six round values in a range. uPlot's own give out below 1e-32 and on very narrow ranges. */
export function linearTicks(least: number, most: number, count = 6): number[] {
  const rough = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step - 1e-9);
  return Array.from({ length: Math.floor(most / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** Ticks for a range of base-10 logarithms. */
export function logarithmicTicks(least: number, most: number): number[] {
  if (most - least > 3) return linearTicks(least, most).filter(Number.isInteger);
  if (most - least < 0.5) return linearTicks(10 ** least, 10 ** most, 4).map(Math.log10);
  const decades = [0, 1, 2, 3, 4].map((index) => Math.floor(least) + index);
  const ticks = decades.flatMap((decade) => [1, 2, 5].map((factor) => decade + Math.log10(factor)));
  return ticks.filter((tick) => tick >= least && tick <= most);
}
