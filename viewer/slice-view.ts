import uPlot from "uplot";
import { brief } from "../src/brief.js";
import type { DrawnShape } from "../src/geometry/surfaces/drawn-shapes.js";
import { segmentsFor } from "../src/geometry/surfaces/tessellation.js";
import { AXIS_NAMES } from "../src/grid/domain.js";
import type { FrameHeader, FrameParticle, FrameValues, Plane } from "../src/output/frames/frame-format.js";
import type { AnimationData } from "../src/report/page-data.js";
import { INK } from "./axes.js";
import { BarredPicture } from "./colour-bar.js";
import { BODY_COLOURS, type ColourScale, colourOffset } from "./colours.js";
import { paintCut } from "./cut-shapes.js";
import { element } from "./dom.js";
import { type PictureLayout, picturePlot } from "./picture.js";
import { fitSlice } from "./slice-layout.js";

export interface Shown {
  header: FrameHeader;
  values: FrameValues;
  field: string;
  scale: ColourScale;
}

/** A plane of the flow, true to scale unless it is very thin, with the particles that it cuts. */
export class SliceView {
  /** A pixel for each of the frame's, with the first row at the low side. */
  private readonly image = element("canvas");
  private readonly caption = element("span");
  private readonly readout = element("span", "readout");
  private readonly holder = element("div");
  private readonly picture = new BarredPicture(this.holder);
  private readonly note = element("p", "note");
  readonly figure = element(
    "figure",
    "card slice",
    element("figcaption", "", this.caption, this.readout),
    this.picture.row,
    this.note,
  );
  private plot?: uPlot;
  private layout = "";
  private shown?: Shown;

  constructor(
    private readonly domain: AnimationData["domain"],
    private readonly axes: Plane["axes"],
    private readonly shapes: readonly DrawnShape[],
  ) {
    this.holder.addEventListener("mousemove", () => this.showValue());
    this.holder.addEventListener("mouseleave", () => this.readout.replaceChildren());
  }

  show(shown: Shown): void {
    this.shown = shown;
    const { header, values, field, scale } = shown;
    const { layout, distortion } = this.picture.layOut(header.slice && scale, (room) =>
      fitSlice(this.domain, this.axes, room),
    );
    this.caption.textContent = "Particles";
    this.note.textContent = "This run has no slices of the flow. They are recorded unless output.fields is false.";
    if (header.slice) {
      const { plane, ranges } = header.slice;
      this.paintImage(plane, values.fields[field], scale);
      const place =
        this.domain.dimension === 3 ? ` at ${AXIS_NAMES[plane.normal]} = ${brief(this.levelOf(plane))}` : "";
      this.caption.textContent = `${scale.label[0].toUpperCase()}${scale.label.slice(1)}${place}`;
      const pixels = plane.stride > 1 ? ` A pixel is the mean of ${plane.stride} × ${plane.stride} cells.` : "";
      this.note.textContent = `This frame spans ${brief(ranges[field].least, 3)} to ${brief(ranges[field].greatest, 3)}.${pixels}`;
    }
    const stretch = brief(Math.max(distortion, 1 / distortion), 2);
    if (stretch !== "1")
      this.note.append(` ${AXIS_NAMES[this.axes[distortion > 1 ? 0 : 1]]} is stretched ${stretch} times.`);
    if (values.particles.some(({ isFixed }) => isFixed)) this.note.append(" Fixed bodies are grey.");
    this.layOut(layout);
  }

  private levelOf({ normal, layer }: Plane): number {
    return this.domain.origin[normal] + (layer + 0.5) * this.domain.spacing;
  }

  private layOut(layout: PictureLayout): void {
    const wanted = JSON.stringify(layout);
    if (wanted === this.layout) {
      this.plot?.redraw();
      return;
    }
    this.layout = wanted;
    this.plot?.destroy();
    this.plot = picturePlot(this.holder, layout, (plot) => this.paint(plot));
  }

  private paintImage({ width, height }: Plane, values: Float32Array, scale: ColourScale): void {
    const pixels = new ImageData(width, height);
    for (let pixel = 0; pixel < values.length; pixel++) {
      const offset = colourOffset(scale, values[pixel]);
      for (let channel = 0; channel < 4; channel++) pixels.data[4 * pixel + channel] = scale.table[offset + channel];
    }
    Object.assign(this.image, { width, height }).getContext("2d")?.putImageData(pixels, 0, 0);
  }

  private paint({ ctx: context, bbox }: uPlot): void {
    const { domain, axes, shown } = this;
    if (!shown) return;
    const plane = shown.header.slice?.plane;
    const [width, height] = axes.map((index) => domain.size[index]);
    const zoom = bbox.width / width;
    context.save();
    context.translate(bbox.left, bbox.top + bbox.height);
    context.scale(zoom, -bbox.height / height);
    if (plane) {
      const pixel = plane.stride * domain.spacing;
      context.drawImage(this.image, 0, 0, plane.width * pixel, plane.height * pixel);
    }
    context.strokeStyle = INK;
    const hairline = uPlot.pxRatio / Math.max(zoom, bbox.height / height);
    this.paintShapes(context, shown, hairline);
    for (const particle of shown.values.particles) {
      const { position, radius, shaped } = particle;
      if (shaped && this.shapes[shaped.index]) continue;
      const depth = plane && domain.dimension === 3 ? position[plane.normal] - this.levelOf(plane) : 0;
      if (Math.abs(depth) >= radius) continue;
      const cut = Math.sqrt(radius ** 2 - depth ** 2);
      const [x, y] = axes.map((index) => position[index] - domain.origin[index]);
      context.fillStyle = fillOf(particle, false);
      context.lineWidth = Math.min(hairline, radius / 6);
      for (const left of imagesOf(x, cut, width, domain.periodic[axes[0]])) {
        for (const bottom of imagesOf(y, cut, height, domain.periodic[axes[1]])) {
          context.beginPath();
          context.arc(left, bottom, cut, 0, 2 * Math.PI);
          context.fill();
          context.stroke();
        }
      }
    }
    context.restore();
  }

  /** Obstacles come first and are darker, so that a particle shows against them. */
  private paintShapes(context: CanvasRenderingContext2D, { header, values }: Shown, pixel: number): void {
    const { domain, axes } = this;
    const plane = header.slice?.plane;
    const segments = segmentsFor(values.particles.length);
    const cut = {
      domain,
      normal: plane?.normal ?? 2,
      level: plane ? this.levelOf(plane) : 0,
      time: header.time,
      segments,
    };
    for (const isObstacle of [true, false]) {
      context.save();
      context.translate(-domain.origin[axes[0]], -domain.origin[axes[1]]);
      context.lineCap = "round";
      for (const particle of values.particles) {
        const shape = particle.shaped && this.shapes[particle.shaped.index];
        if (!shape || Boolean(shape.spans) !== isObstacle) continue;
        context.fillStyle = fillOf(particle, isObstacle);
        context.lineWidth = isObstacle ? pixel : Math.min(pixel, particle.radius / 6);
        paintCut(context, shape, particle, cut);
      }
      context.restore();
    }
  }

  private showValue(): void {
    const { plot, shown, domain, axes } = this;
    const plane = shown?.header.slice?.plane;
    const { left = -1, top = -1 } = plot?.cursor ?? {};
    if (!plot || !shown || !plane || left < 0) return;
    const point = [plot.posToVal(left, "x"), plot.posToVal(top, "y")];
    const [column, row] = point.map((at, index) =>
      Math.floor((at - domain.origin[axes[index]]) / (plane.stride * domain.spacing)),
    );
    const value = shown.values.fields[shown.field][row * plane.width + column];
    if (value !== undefined)
      this.readout.textContent = `${brief(value, 3)} at (${point.map((at) => brief(at, 3)).join(", ")})`;
  }
}

function fillOf({ isFixed }: FrameParticle, isObstacle: boolean): string {
  return BODY_COLOURS[isFixed ? "fixed" : "moving"][isObstacle ? "obstacle" : "particle"];
}

/** A particle that crosses a periodic face shows on both sides. */
function imagesOf(centre: number, radius: number, length: number, isPeriodic: boolean): number[] {
  if (!isPeriodic) return [centre];
  return [centre - length, centre, centre + length].filter((place) => place > -radius && place < length + radius);
}
