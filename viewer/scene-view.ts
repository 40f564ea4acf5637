import {
  BoxGeometry,
  Color,
  DirectionalLight,
  EdgesGeometry,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  PerspectiveCamera,
  Scene,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { brief } from "../src/brief.js";
import { AXIS_NAMES } from "../src/grid/domain.js";
import type { FrameHeader, FrameValues } from "../src/output/frames/frame-format.js";
import type { AnimationData } from "../src/report/page-data.js";
import { FOOT_ROOM, TOP_ROOM } from "./axes.js";
import { BodyMeshes } from "./body-meshes.js";
import { BarredPicture } from "./colour-bar.js";
import type { ColourScale } from "./colours.js";
import { element } from "./dom.js";
import { TALLEST } from "./picture.js";
import { EdgeLabel, LABEL_ROOM } from "./scene-labels.js";

/** Above and below the colour bar. The view takes that room too. */
const ENDS = TOP_ROOM + FOOT_ROOM;
const LOWEST = 220;
const FIELD_DEGREES = 24;

function createRenderer(): WebGLRenderer | undefined {
  const canvas = element("canvas");
  // The picture is drawn only when it changes, so it must be kept in between.
  const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
  return context ? new WebGLRenderer({ canvas, context }) : undefined;
}

/** The particles in their box, which is centred and scaled to a diagonal of 1. */
export class SceneView {
  private readonly stage = element("div", "stage");
  private readonly picture = new BarredPicture(this.stage);
  private readonly note = element("p", "note");
  readonly figure = element(
    "figure",
    "card scene",
    element("figcaption", "", "Particles in 3D"),
    this.picture.row,
    this.note,
  );
  private readonly renderer = createRenderer();
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(FIELD_DEGREES, 1, 0.05, 50);
  private readonly bodies: BodyMeshes;
  private readonly labels: EdgeLabel[] = [];
  private readonly extents: string;
  /** How far the box reaches across and up in the first view, where 1 is half the height of the camera's field. */
  private reach = [1, 1];

  constructor(film: AnimationData) {
    const { renderer, scene, camera } = this;
    const { origin, size, periodic } = film.domain;
    const diagonal = Math.hypot(...size);
    this.bodies = new BodyMeshes(film.domain, film.shapes ?? []);
    this.extents = AXIS_NAMES.map(
      (name, axis) => `${name}: ${brief(origin[axis])} to ${brief(origin[axis] + size[axis])}`,
    ).join(", ");
    if (!renderer) {
      this.picture.row.replaceChildren(
        element("p", "empty", "The view in 3D needs WebGL, which this browser does not offer."),
      );
      return;
    }
    const pulls = film.gravity.map(Math.abs);
    const up = pulls.lastIndexOf(Math.max(...pulls));
    const [right, back] = [(up + 1) % 3, (up + 2) % 3];
    const sign = film.gravity[up] > 0 ? -1 : 1;
    camera.up.set(0, 0, 0).setComponent(up, sign);
    camera.position
      .setComponent(right, 1.15)
      .setComponent(back, -2.15)
      .setComponent(up, 0.85 * sign);
    const sides = size.map((length) => length / diagonal);
    camera.lookAt(0, 0, 0);
    camera.updateMatrixWorld();
    // A body stands out of a periodic face by up to its radius, and a corner of the box reaches further than a ball.
    const overhang = (0.75 * (film.frames[0]?.header.particles.largestRadius ?? 0)) / diagonal;
    const halves = sides.map((side, axis) => side / 2 + (periodic[axis] ? overhang : 0));
    const seen = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
      new Vector3(...halves.map((half, axis) => ((corner >> axis) & 1 ? half : -half))).project(camera),
    );
    this.reach = [0, 1].map((axis) => Math.max(...seen.map((corner) => Math.abs(corner.getComponent(axis)))));
    const edges = new LineSegments(
      new EdgesGeometry(new BoxGeometry(...sides)),
      new LineBasicMaterial({ color: 0x7b8794 }),
    );
    const [sky, lamp] = [new HemisphereLight(0xffffff, 0x777777, 1.7), new DirectionalLight(0xffffff, 1.7)];
    sky.position.copy(camera.up);
    lamp.position.set(-1, 2, 2);
    const { group } = this.bodies;
    group.scale.setScalar(1 / diagonal);
    group.position
      .set(...origin)
      .addScaledVector(new Vector3(...size), 0.5)
      .divideScalar(-diagonal);
    scene.add(group, edges, sky, camera.add(lamp));
    scene.background = new Color(0xffffff);
    // Each label lies beside the middle of an edge that faces the camera at first.
    const corners = { [right]: [0, -1, -sign], [back]: [1, 0, -sign], [up]: [-1, -1, 0] };
    for (const [index, name] of AXIS_NAMES.entries()) {
      const outward = new Vector3();
      for (const [place, other] of [right, back, up].entries()) outward.setComponent(other, corners[index][place]);
      const middle = new Vector3(...sides).multiply(outward).divideScalar(2);
      this.labels.push(new EdgeLabel(name, middle, outward.divideScalar(100)));
    }
    this.stage.append(renderer.domElement, ...this.labels.map(({ node }) => node));
    new OrbitControls(camera, renderer.domElement).addEventListener("change", () => this.render());
  }

  show({ particles: counts, time }: FrameHeader, { particles }: FrameValues, scale: ColourScale): void {
    const { renderer, camera, bodies } = this;
    if (!renderer) return;
    bodies.show(particles, time, scale);
    const [across, up] = this.reach;
    const isColoured = particles.some((particle) => bodies.isColoured(particle));
    const size = this.picture.layOut(isColoured ? scale : undefined, (width) => {
      const needed = Math.round(((width - 2 * LABEL_ROOM) * up) / across) + 2 * LABEL_ROOM;
      return { width, height: Math.max(LOWEST, Math.min(needed - ENDS, TALLEST)) };
    });
    const [width, height] = [size.width, size.height + ENDS];
    renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    Object.assign(renderer.domElement.style, { width: `${width}px`, height: `${height}px` });
    const zoom = Math.min((width - 2 * LABEL_ROOM) / across, (height - 2 * LABEL_ROOM) / up) / height;
    Object.assign(camera, { aspect: width / height, zoom }).updateProjectionMatrix();
    this.render();
    const grey = particles.some(({ isFixed }) => isFixed) ? " Fixed bodies are grey." : "";
    const share = counts.stored < counts.present ? ` ${counts.stored} of ${counts.present} particles are drawn.` : "";
    this.note.textContent = `${this.extents}.${grey} Drag to turn, scroll to zoom.${share}`;
  }

  private render(): void {
    const { renderer, stage, camera } = this;
    renderer?.render(this.scene, camera);
    for (const label of this.labels) label.place(camera, stage.clientWidth, stage.clientHeight);
  }

  dispose(): void {
    this.renderer?.dispose();
  }
}
