import { interpolateViridis } from "d3-scale-chromatic";
import uPlot from "uplot";
import { brief } from "../src/brief.js";
import type { Chart, Line } from "../src/report/page-data.js";
import { type Axis, axisOptions, drawTitle, FOOT_ROOM, INK, overhangOf, rangeIn, roomOf, TOP_ROOM } from "./axes.js";
import { element, watchWidth } from "./dom.js";
import { type Direction, isLogarithmic, type Points, plotted, rangeOf, valuesAfterSpike } from "./ranges.js";
import { logarithmicTicks, tickLabel } from "./ticks.js";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, and three more. */
const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#6a3d9a",
  "#8c8c8c",
  "#8c510a",
  "#b5ad00",
];
const BAND = "rgba(0, 158, 115, 0.16)";
/** Of the plot with a foot of the usual depth. */
const HEIGHT = 230;
/** Room for the axis at the side, unless its labels are very long. */
const SIDE_ROOM = 120;

function colourOf({ lines, isOrdered }: Chart, index: number): string {
  if (lines[index].style === "reference" || lines[index].style === "published") return INK;
  return isOrdered ? interpolateViridis(0.85 * (1 - (index + 1) / lines.length)) : PALETTE[index % PALETTE.length];
}

/** Unlike uPlot's own paths, these may turn back on themselves, as a trajectory does. */
function pathOf({ x, y }: Points, style: Line["style"]): uPlot.Series.PathBuilder {
  return (plot) => {
    const [stroke, fill] = [new Path2D(), new Path2D()];
    const places = x.map((value, index) => [plot.valToPos(value, "x", true), plot.valToPos(y[index], "y", true)]);
    if (style !== "points" && style !== "published") for (const [left, top] of places) stroke.lineTo(left, top);
    const radius = { points: 5, "joined points": 3, published: 6, reference: 0 }[
      style ?? (x.length === 1 ? "points" : "reference")
    ];
    for (const [left, top] of radius > 0 ? places : []) {
      const path = style === "published" ? stroke : fill;
      path.moveTo(left + radius * uPlot.pxRatio, top);
      path.arc(left, top, radius * uPlot.pxRatio, 0, 2 * Math.PI);
    }
    const clip = new Path2D();
    clip.rect(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
    return { stroke, fill, clip };
  };
}

function drawTarget(plot: uPlot, { axis: direction, value, low, high }: NonNullable<Chart["target"]>): void {
  const { ctx: context, bbox } = plot;
  const { min = 0, max = 0 } = plot.scales[direction];
  const stripe = (from: number, to: number, colour: string, leastWidth: number): void => {
    if (to < min || from > max) return;
    const ends = [Math.max(from, min), Math.min(to, max)].map((end) => plot.valToPos(end, direction, true));
    const width = Math.max(leastWidth, Math.abs(ends[1] - ends[0]));
    const start = (ends[0] + ends[1] - width) / 2;
    context.fillStyle = colour;
    if (direction === "y") context.fillRect(bbox.left, start, bbox.width, width);
    else context.fillRect(start, bbox.top, width, bbox.height);
  };
  context.save();
  stripe(low ?? min, high ?? max, BAND, 0);
  stripe(value, value, INK, uPlot.pxRatio);
  context.restore();
}

function chartAxis(chart: Chart, direction: Direction): Axis {
  const { xLabel, yLabel, categories } = chart;
  const axis: Axis =
    direction === "x" ? { title: xLabel, side: "bottom", categories } : { title: yLabel, side: "left" };
  if (!isLogarithmic(chart, direction)) return axis;
  return { ...axis, ticks: logarithmicTicks, label: (tick) => tickLabel(10 ** tick) };
}

function legendOf(chart: Chart): HTMLElement {
  const key = (label: string, colour: string, shape = ""): HTMLElement => {
    const swatch = element("i", shape);
    swatch.style.color = colour;
    return element("span", "", swatch, label);
  };
  const keys = chart.lines.map(({ label, style }, index) => key(label, colourOf(chart, index), style));
  if (chart.target) keys.push(key(`reference ${brief(chart.target.value, 5)}`, INK), key("tolerance", BAND, "band"));
  return element("div", "legend", ...(keys.length > 1 ? keys : []));
}

/** Dragging zooms in, and a double click zooms out. */
export function createChart(chart: Chart): { figure: HTMLElement; dispose(): void } {
  const holder = element("div", "plot");
  const readout = element("span", "readout");
  const figure = element("figure", "card", element("figcaption", "", chart.title, readout), holder, legendOf(chart));
  const lines = chart.lines.map((line) => plotted(chart, line));
  const settled = valuesAfterSpike(chart, lines);
  const showsStart = Object.assign(element("input"), { type: "checkbox", onchange: () => plot?.setData(data) });
  if (settled)
    figure.append(element("label", "legend", showsStart, "Fit the spike at the start, which is off the scale"));
  const scale = (direction: Direction): uPlot.Scale => {
    const all = lines.flatMap((line) => line[direction]);
    const values = (): number[] => (direction === "y" && settled && !showsStart.checked ? settled : all);
    return { time: false, range: () => rangeOf(chart, direction, values()) };
  };
  const showCursor = (plot: uPlot): void => {
    const { left = -1, top = -1 } = plot.cursor;
    const valueAt = (position: number, direction: Direction): string => {
      const value = plot.posToVal(position, direction);
      return brief(isLogarithmic(chart, direction) ? 10 ** value : value);
    };
    readout.textContent = left < 0 ? "" : `${valueAt(left, "x")}, ${valueAt(top, "y")}`;
  };
  const series = chart.lines.map(
    ({ style }, index): uPlot.Series => ({
      facets: [
        { scale: "x", auto: true },
        { scale: "y", auto: true },
      ],
      stroke: colourOf(chart, index),
      fill: colourOf(chart, index),
      width: 1.5,
      dash: style === "reference" ? [6, 4] : undefined,
      paths: pathOf(lines[index], style),
    }),
  );
  const axes = [chartAxis(chart, "x"), chartAxis(chart, "y")];
  const overhang = (plot: uPlot): number => overhangOf(axes[0], rangeIn(plot, axes[0]) ?? [0, 1]);
  const leftPadding = (plot: uPlot): number =>
    Math.max(0, overhang(plot) - roomOf(axes[1], rangeIn(plot, axes[1]) ?? [0, 1], HEIGHT - TOP_ROOM - FOOT_ROOM));
  const drawFrame = (plot: uPlot): void => {
    for (const axis of axes) drawTitle(plot, axis);
    if (chart.target) drawTarget(plot, chart.target);
  };
  const options: Omit<uPlot.Options, "width" | "height"> = {
    mode: 2,
    padding: [TOP_ROOM, overhang, 0, leftPadding],
    legend: { show: false },
    cursor: { points: { show: false }, drag: { x: true, y: true }, dataIdx: () => null },
    scales: { x: scale("x"), y: scale("y") },
    axes: axes.map(axisOptions),
    series: [{}, ...series],
    hooks: { drawAxes: [drawFrame], setCursor: [showCursor] },
  };
  // uPlot's types know only data whose lines share their x values.
  const data = [null, ...lines.map(({ x, y }) => [x, y])] as unknown as uPlot.AlignedData;
  let plot: uPlot | undefined;
  const stop = watchWidth(holder, (width) => {
    const height = HEIGHT + Math.max(0, roomOf(axes[0], [0, 1], width - SIDE_ROOM, width) - FOOT_ROOM);
    if (plot) plot.setSize({ width, height });
    else if (lines.some(({ x }) => x.length > 0)) plot = new uPlot({ ...options, width, height }, data, holder);
    else holder.replaceChildren(element("p", "empty", chart.lines[0]?.x.length ? "Zero throughout." : "No values."));
  });
  const dispose = (): void => {
    stop();
    plot?.destroy();
  };
  return { figure, dispose };
}
