import { brief } from "../src/brief.js";
import { AXIS_NAMES } from "../src/grid/domain.js";
import { decodeFrame, type FrameHeader, type FrameValues } from "../src/output/frames/frame-format.js";
import type { AnimationData, PageFrame } from "../src/report/page-data.js";
import { fieldScale, particleScale } from "./colours.js";
import { element, watchWidth } from "./dom.js";
import { SceneView } from "./scene-view.js";
import { SliceView } from "./slice-view.js";

const FRAME_MILLISECONDS = 70;

async function loadFrame(frame: PageFrame, film: AnimationData): Promise<FrameValues> {
  const response =
    "body" in frame
      ? new Response(Uint8Array.from(atob(frame.body), (letter) => letter.charCodeAt(0)))
      : await fetch(frame.address);
  const inflated = await new Response(response.body?.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  const values = decodeFrame(frame.header, new Int16Array(inflated), film.domain);
  // Where nothing tells which bodies are fixed, most obstacles are.
  for (const particle of frame.header.particles.fixed ? [] : values.particles)
    particle.isFixed = film.shapes?.[particle.shaped?.index ?? -1]?.spans !== undefined;
  return values;
}

function fieldsOf(header?: FrameHeader): string[] {
  return Object.keys(header?.slice?.ranges ?? {});
}

/** Two films with the same outline can be shown by one player, which keeps its field, frame and camera. */
export function outlineOf({ domain, gravity, frames, shapes }: AnimationData): string {
  const header = frames[0]?.header;
  return JSON.stringify([
    domain,
    gravity,
    shapes,
    header?.slice?.plane.axes,
    fieldsOf(header),
    header && header.particles.stored > 0,
  ]);
}

/** The slice and the view in 3D, under one time slider. */
export class Player {
  readonly section = element("section", "film");
  private readonly slider = Object.assign(element("input"), { type: "range", min: "0", max: "0", ariaLabel: "Time" });
  private readonly clock = element("output", "clock");
  private readonly playButton = element("button", "play", "Play");
  private readonly fitsFrame = Object.assign(element("input"), { type: "checkbox" });
  private readonly fieldButtons: HTMLButtonElement[];
  private readonly slice?: SliceView;
  private readonly scene?: SceneView;
  private readonly stopWatching: () => void;
  private field: string;
  private timer?: number;
  private requests = 0;

  constructor(private film: AnimationData) {
    const { domain, frames } = film;
    const header = frames[0]?.header;
    const hasParticles = header !== undefined && header.particles.stored > 0;
    this.fieldButtons = fieldsOf(header).map((field) => element("button", "", field));
    this.field = domain.dimension === 2 ? "vorticity" : "speed";
    if (header?.slice || (hasParticles && domain.dimension === 2)) {
      this.slice = new SliceView(domain, header.slice?.plane.axes ?? [0, 1], film.shapes ?? []);
    }
    if (hasParticles && domain.dimension === 3) this.scene = new SceneView(film);
    const fields = [
      element("div", "fields", ...this.fieldButtons),
      element("label", "", this.fitsFrame, "Scale to frame"),
    ];
    const controls = header?.slice ? [...fields, this.playButton, this.slider, this.clock] : [this.clock];
    const views = [this.slice, this.scene].flatMap((view) => view?.figure ?? []);
    if (header) this.section.append(element("div", "controls card", ...controls), element("div", "views", ...views));
    if (!this.slice) {
      this.section.append(
        element("p", "note", "This run has no slices of the flow. They are recorded unless output.fields is false."),
      );
    }
    for (const [index, button] of this.fieldButtons.entries()) {
      button.onclick = () => {
        this.field = fieldsOf(header)[index];
        void this.draw();
      };
    }
    this.slider.oninput = this.fitsFrame.onchange = () => void this.draw();
    this.playButton.onclick = () => (this.timer === undefined ? void this.play() : this.pause());
    this.stopWatching = watchWidth(this.section, () => void this.draw());
  }

  /** A slider at the end stays at the end. Elsewhere it stays at its step, or the last that a rollback has left. */
  update(film: AnimationData): void {
    const { slider } = this;
    const step =
      slider.value === slider.max ? Number.POSITIVE_INFINITY : this.film.frames[slider.valueAsNumber].header.step;
    this.film = film;
    slider.max = String(Math.max(0, film.frames.length - 1));
    slider.value = String(film.frames.findLastIndex(({ header }) => header.step <= step));
    void this.draw();
  }

  dispose(): void {
    this.pause();
    this.stopWatching();
    this.scene?.dispose();
  }

  private async play(): Promise<void> {
    this.playButton.textContent = "Pause";
    const timer = window.setTimeout(async () => {
      this.slider.valueAsNumber = (this.slider.valueAsNumber + 1) % this.film.frames.length;
      await this.draw();
      if (this.timer === timer) void this.play();
    }, FRAME_MILLISECONDS);
    this.timer = timer;
  }

  private pause(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.playButton.textContent = "Play";
  }

  private async draw(): Promise<void> {
    const { film, field } = this;
    const frame = film.frames[this.slider.valueAsNumber];
    if (!frame) return;
    const request = ++this.requests;
    // A live run may have dropped the frame since the list was sent.
    const values = await loadFrame(frame, film).catch(() => undefined);
    if (request !== this.requests) return;
    const { header } = frame;
    if (values) {
      const headers = this.fitsFrame.checked ? [header] : film.frames.map((each) => each.header);
      const label =
        field === "vorticity" ? `vorticity, ${AXIS_NAMES[header.slice?.plane.normal ?? 2]} component` : field;
      this.slice?.show({ header, values, field, scale: fieldScale(field, label, headers) });
      this.scene?.show(header, values, particleScale(headers));
    }
    for (const [index, button] of this.fieldButtons.entries())
      button.ariaPressed = String(fieldsOf(header)[index] === field);
    this.clock.textContent = values
      ? `t = ${brief(header.time)}, step ${header.step}`
      : `Step ${header.step} cannot be read`;
  }
}
