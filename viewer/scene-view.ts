import {
  BoxGeometry,
  CanvasTexture,
  Color,
  DirectionalLight,
  EdgesGeometry,
  HemisphereLight,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  MeshStandardMaterial,
  PerspectiveCamera,
  Scene,
  SphereGeometry,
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
import { type ColourScale, colourOffset } from "./colours.js";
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
  private readonly material = new MeshStandardMaterial({ roughness: 0.45 });
  private readonly diagonal: number;
  private spheres?: InstancedMesh;

  constructor(private readonly film: Pick<FilmData, "domain" | "gravity">) {
    const { renderer, scene, camera } = this;
    const { origin, size } = film.domain;
    this.diagonal = Math.hypot(...size);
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
    const sides = size.map((length) => length / this.diagonal);
    const edges = new LineSegments(
      new EdgesGeometry(new BoxGeometry(...sides)),
      new LineBasicMaterial({ color: 0x7b8794 }),
    );
    const [sky, lamp] = [new HemisphereLight(0xffffff, 0x777777, 1.7), new DirectionalLight(0xffffff, 1.7)];
    sky.position.copy(camera.up);
    lamp.position.set(-1, 2, 2);
    scene.add(edges, sky, camera.add(lamp));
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

  show({ particles: counts }: FrameHeader, { particles }: FrameValues, scale: ColourScale): void {
    const { renderer, camera, diagonal } = this;
    if (!renderer) return;
    const { origin, size } = this.film.domain;
    const spheres = this.roomFor(particles.length);
    const [matrix, colour] = [new Matrix4(), new Color()];
    const centre = new Vector3(...origin).addScaledVector(new Vector3(...size), 0.5);
    for (const [index, { position, radius, speed }] of particles.entries()) {
      const place = new Vector3(...position).sub(centre).divideScalar(diagonal);
      spheres.setMatrixAt(
        index,
        matrix.makeScale(radius / diagonal, radius / diagonal, radius / diagonal).setPosition(place),
      );
      const [red, green, blue] = scale.table.subarray(colourOffset(scale, speed));
      spheres.setColorAt(index, colour.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace));
    }
    spheres.instanceMatrix.needsUpdate = true;
    if (spheres.instanceColor) spheres.instanceColor.needsUpdate = true;
    const width = Math.max(100, this.row.clientWidth - BAR_WIDTH);
    renderer.setDrawingBufferSize(width, HEIGHT, devicePixelRatio);
    Object.assign(renderer.domElement.style, { width: `${width}px`, height: `${HEIGHT}px` });
    Object.assign(camera, { aspect: width / HEIGHT, zoom: Math.min(1, width / HEIGHT) }).updateProjectionMatrix();
    renderer.render(this.scene, camera);
    this.bar.show(scale, TALLEST);
    const share = counts.stored < counts.present ? ` ${counts.stored} of ${counts.present} particles are drawn.` : "";
    this.note.textContent = `Drag to turn, scroll to zoom.${share}`;
  }

  dispose(): void {
    this.renderer?.dispose();
  }

  private roomFor(count: number): InstancedMesh {
    if (!this.spheres || this.spheres.instanceMatrix.count < count) {
      this.spheres?.removeFromParent().dispose();
      this.spheres?.geometry.dispose();
      const segments = count > 2000 ? 10 : count > 50 ? 20 : 48;
      this.spheres = new InstancedMesh(
        new SphereGeometry(1, segments, Math.ceil(0.7 * segments)),
        this.material,
        count,
      );
      this.spheres.frustumCulled = false;
      this.scene.add(this.spheres);
    }
    this.spheres.count = count;
    return this.spheres;
  }
}
