import {
  BoxGeometry,
  CanvasTexture,
  Color,
  DirectionalLight,
  EdgesGeometry,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  PerspectiveCamera,
  Scene,
  Sprite,
  SpriteMaterial,
  SRGBColorSpace,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { AXIS_NAMES } from "../src/grid/domain.js";
import { brief } from "../src/output/brief.js";
import type { FrameHeader, FrameValues } from "../src/output/frame-format.js";
import type { FilmData } from "../src/report/page-data.js";
import { FOOT_ROOM, INK } from "./axes.js";
import { BodyMeshes } from "./body-meshes.js";
import type { ColourScale } from "./colours.js";
import { element } from "./dom.js";
import { BAR_WIDTH, ColourBar, TOP_ROOM } from "./picture.js";
import { TALLEST } from "./slice-view.js";

const HEIGHT = TOP_ROOM + TALLEST + FOOT_ROOM;

function labelSprite(text: string): Sprite {
  const canvas = Object.assign(element("canvas"), { width: 512, height: 64 });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  Object.assign(context, { font: "40px system-ui, sans-serif", fillStyle: INK, textAlign: "center" });
  context.fillText(text, 256, 44);
  const map = Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
  const sprite = new Sprite(new SpriteMaterial({ map, depthTest: false }));
  sprite.scale.set(0.36, 0.045, 1);
  return sprite;
}

function createRenderer(): WebGLRenderer | undefined {
  const canvas = element("canvas");
  // The picture is drawn only when it changes, so it must be kept in between.
  const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
  return context ? new WebGLRenderer({ canvas, context }) : undefined;
}

/** The particles in their box, which is centred and scaled to a diagonal of 1. */
export class SceneView {
  private readonly barHolder = element("div");
  private readonly row = element("div", "picture");
  private readonly note = element("p", "note");
  readonly figure = element("figure", "card scene", element("figcaption", "", "Particles in 3D"), this.row, this.note);
  private readonly bar = new ColourBar(this.barHolder);
  private readonly renderer = createRenderer();
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(24, 1, 0.05, 50);
  private readonly bodies: BodyMeshes;
  /** The width over the height that the box and its labels need. */
  private aspect = 1;

  constructor(film: FilmData) {
    const { renderer, scene, camera } = this;
    const { origin, size } = film.domain;
    const diagonal = Math.hypot(...size);
    this.bodies = new BodyMeshes(film.domain, film.shapes ?? []);
    if (!renderer) {
      this.row.append(element("p", "empty", "The view in 3D needs WebGL, which this browser does not offer."));
      return;
    }
    this.row.append(renderer.domElement, this.barHolder);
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
    this.aspect = Math.max(1, Math.hypot(sides[right], sides[back]) / 0.72);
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
      const label = labelSprite(`${name}: ${brief(origin[index], 3)} to ${brief(origin[index] + size[index], 3)}`);
      for (const [place, other] of [right, back, up].entries()) {
        label.position.setComponent(other, corners[index][place] * (sides[other] / 2 + (other === up ? 0.03 : 0.07)));
      }
      scene.add(label);
    }
    new OrbitControls(camera, renderer.domElement).addEventListener("change", () => renderer.render(scene, camera));
  }

  show({ particles: counts, time }: FrameHeader, { particles }: FrameValues, scale: ColourScale): void {
    const { renderer, camera } = this;
    if (!renderer) return;
    this.bodies.show(particles, time, scale);
    const width = Math.max(100, this.row.clientWidth - BAR_WIDTH);
    renderer.setDrawingBufferSize(width, HEIGHT, devicePixelRatio);
    Object.assign(renderer.domElement.style, { width: `${width}px`, height: `${HEIGHT}px` });
    Object.assign(camera, {
      aspect: width / HEIGHT,
      zoom: Math.min(1, width / HEIGHT / this.aspect),
    }).updateProjectionMatrix();
    renderer.render(this.scene, camera);
    this.bar.show(scale, TALLEST);
    const share = counts.stored < counts.present ? ` ${counts.stored} of ${counts.present} particles are drawn.` : "";
    this.note.textContent = `Drag to turn, scroll to zoom.${share}`;
  }

  dispose(): void {
    this.renderer?.dispose();
  }
}
