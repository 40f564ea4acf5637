// Pictures with axes: the slice and the colour bars.
import uPlot from "uplot";
import { axis, FOOT_ROOM, linearTicks, SIDE_ROOM } from "./axes.js";
import type { ColourScale } from "./colours.js";

export const TOP_ROOM = 10;
export const BAR_WIDTH = 14 + SIDE_ROOM;

type Range = [number, number];

/** A plot with no lines, whose area `paint` fills. */
export function picturePlot(
  holder: HTMLElement,
  layout: Pick<uPlot.Options, "width" | "height" | "padding" | "axes">,
  [x, y]: [Range, Range],
  paint: (plot: uPlot) => void,
): uPlot {
  const draw = (plot: uPlot): void => {
    const { ctx: context, bbox } = plot;
    context.save();
    context.beginPath();
    context.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    context.clip();
    paint(plot);
    context.strokeStyle = "#9aa5b1";
    context.lineWidth = 2 * uPlot.pxRatio;
    context.strokeRect(bbox.left, bbox.top, bbox.width, bbox.height);
    context.restore();
  };
  const options: uPlot.Options = {
    ...layout,
    legend: { show: false },
    cursor: { x: false, y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: { x: { time: false, range: x }, y: { range: y } },
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [draw] },
  };
  return new uPlot(options, [x, y], holder);
}

export class ColourBar {
  private plot?: uPlot;
  private shown = "";

  constructor(private readonly holder: HTMLElement) {}

  /** `height` is that of the bar alone. */
  show({ label, least, most, table }: ColourScale, height: number): void {
    const wanted = [label, least, most, height].join();
    if (wanted === this.shown) return;
    this.shown = wanted;
    this.plot?.destroy();
    const ticks = linearTicks(least, most, Math.min(8, height / 26));
    const layout = {
      width: BAR_WIDTH,
      height: TOP_ROOM + height + FOOT_ROOM,
      padding: [TOP_ROOM, 0, FOOT_ROOM, 0] as uPlot.Padding,
      axes: [{ show: false }, { ...axis(label, "right"), splits: () => ticks }],
    };
    this.plot = picturePlot(
      this.holder,
      layout,
      [
        [0, 1],
        [least, most],
      ],
      ({ ctx: context, bbox }) => {
        const strip = new OffscreenCanvas(1, 256);
        strip.getContext("2d")?.putImageData(new ImageData(table, 1, 256), 0, 0);
        context.save();
        context.scale(1, -1);
        context.drawImage(strip, bbox.left, -bbox.top - bbox.height, bbox.width, bbox.height);
        context.restore();
      },
    );
  }
}
