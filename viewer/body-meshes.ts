// The bodies of the view in 3D, in the case's own units.
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  EdgesGeometry,
  Group,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshStandardMaterial,
  Quaternion,
  SphereGeometry,
  SRGBColorSpace,
  Vector3,
} from "three";
import { toCreasedNormals } from "three/addons/utils/BufferGeometryUtils.js";
import { boundsOf, widthsOf } from "../src/geometry/bounds.js";
import { halfSizeOf, isPrimitive } from "../src/geometry/shapes/primitives.js";
import { bodySurface } from "../src/geometry/surfaces/body-surface.js";
import { polygonsInBox } from "../src/geometry/surfaces/clipping.js";
import type { DrawnShape } from "../src/geometry/surfaces/drawn-shapes.js";
import { segmentsFor, type Tessellation, tessellate, unitTessellation } from "../src/geometry/surfaces/tessellation.js";
import type { Domain } from "../src/grid/domain.js";
import type { FrameParticle } from "../src/output/frames/frame-format.js";
import { BODY_COLOURS, type ColourScale, colourOffset } from "./colours.js";

/** In degrees. Facets that meet at a smaller angle are shaded as one curved surface. */
const CREASE = 35;
/** three.js takes corners within 0.01 of each other for one, so it is shown every surface at about this size. */
const WORKING_SIZE = 1000;

const PARTICLE = new MeshStandardMaterial({ roughness: 0.45 });
const SEE_THROUGH = { transparent: true, opacity: 0.18, depthWrite: false, side: DoubleSide };
const CONTAINERS = {
  fixed: {
    wall: new MeshStandardMaterial({ ...SEE_THROUGH, color: 0x9a9da2 }),
    rim: new LineBasicMaterial({ color: 0x74777c }),
  },
  moving: {
    wall: new MeshStandardMaterial({ ...SEE_THROUGH, color: 0x7fa6c9 }),
    rim: new LineBasicMaterial({ color: 0x56789a }),
  },
};

function paint(colour: Color, { isFixed, speed }: FrameParticle, scale: ColourScale): Color {
  if (isFixed) return colour.set(BODY_COLOURS.fixed.obstacle);
  const [red, green, blue] = scale.table.subarray(colourOffset(scale, speed));
  return colour.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
}

/** Takes x, y and z of three corners for each triangle. */
function atWorkingSize(corners: number[], make: (triangles: BufferGeometry) => BufferGeometry): BufferGeometry {
  const zoom = WORKING_SIZE / Math.hypot(...widthsOf(boundsOf(corners)));
  const scaled = new BufferAttribute(
    Float32Array.from(corners, (value) => zoom * value),
    3,
  );
  return make(new BufferGeometry().setAttribute("position", scaled)).scale(1 / zoom, 1 / zoom, 1 / zoom);
}

function shaded(corners: number[]): BufferGeometry {
  return atWorkingSize(corners, (triangles) => toCreasedNormals(triangles, (CREASE * Math.PI) / 180));
}

function shadedSurface({ points, facets }: Tessellation): BufferGeometry {
  return shaded(
    Array.from({ length: 3 * facets.length }, (_, at) => points[3 * facets[Math.floor(at / 3)] + (at % 3)]),
  );
}

export class BodyMeshes {
  readonly group = new Group();
  /** Primitives of one kind share a mesh, whatever their sizes. Any other shape has its own, by its index. */
  private readonly batches = new Map<string | number, InstancedMesh>();
  private obstacles: (Mesh | LineSegments)[] = [];
  private obstaclePoses = "";
  /** For the solid obstacles: the first for all the fixed ones, and then one for each that moves. */
  private readonly solids: MeshStandardMaterial[] = [];

  constructor(
    private readonly domain: Domain,
    private readonly shapes: readonly DrawnShape[],
  ) {}

  show(particles: readonly FrameParticle[], time: number, scale: ColourScale): void {
    const members = new Map<string | number, FrameParticle[]>();
    for (const particle of particles) {
      const key = this.batchOf(particle);
      const batch = members.get(key) ?? [];
      batch.push(particle);
      members.set(key, batch);
    }
    const segments = segmentsFor(particles.length);
    this.showObstacles(members.get("obstacle") ?? [], time, segments, scale);
    members.delete("obstacle");
    for (const mesh of this.batches.values()) mesh.count = 0;
    const colour = new Color();
    for (const [key, batch] of members) {
      const mesh = this.roomFor(key, batch, segments);
      for (const [index, particle] of batch.entries()) {
        mesh.setMatrixAt(index, this.matrixOf(particle));
        mesh.setColorAt(index, paint(colour, particle, scale));
      }
      mesh.instanceMatrix.needsUpdate = true;
      if (mesh.instanceColor) mesh.instanceColor.needsUpdate = true;
    }
  }

  /** Whether its colour tells its speed. */
  isColoured(particle: FrameParticle): boolean {
    return !particle.isFixed && !this.shapeOf(particle)?.inverted;
  }

  private shapeOf({ shaped }: FrameParticle): DrawnShape | undefined {
    return shaped && this.shapes[shaped.index];
  }

  private batchOf(particle: FrameParticle): string | number {
    const shape = this.shapeOf(particle);
    if (!shape || !particle.shaped) return "sphere";
    if (shape.spans) return "obstacle";
    return isPrimitive(shape.outline) ? shape.outline.kind : particle.shaped.index;
  }

  private matrixOf(particle: FrameParticle): Matrix4 {
    const { position, radius, shaped } = particle;
    const { outline, centre = [0, 0, 0] } = this.shapeOf(particle) ?? { outline: { kind: "ball", radius } };
    const [w, x, y, z] = shaped?.orientation ?? [1, 0, 0, 0];
    const turn = new Quaternion(x, y, z, w);
    const place = new Vector3(...centre).applyQuaternion(turn).add(new Vector3(...position));
    return new Matrix4().compose(
      place,
      turn,
      new Vector3(...(isPrimitive(outline) ? halfSizeOf(outline, 3) : [1, 1, 1])),
    );
  }

  private roomFor(key: string | number, batch: readonly FrameParticle[], segments: number): InstancedMesh {
    let mesh = this.batches.get(key);
    if (!mesh || mesh.instanceMatrix.count < batch.length) {
      mesh?.removeFromParent().dispose();
      const outline = this.shapeOf(batch[0])?.outline;
      const surface =
        outline &&
        (isPrimitive(outline) ? unitTessellation(outline.kind, 3, segments) : tessellate(outline, 3, segments));
      const geometry =
        mesh?.geometry ?? (surface ? shadedSurface(surface) : new SphereGeometry(1, segments, segments / 2));
      mesh = new InstancedMesh(geometry, PARTICLE, batch.length);
      mesh.frustumCulled = false;
      this.batches.set(key, mesh);
      this.group.add(mesh);
    }
    mesh.count = batch.length;
    return mesh;
  }

  /** Clipping is slow, so it is done again only when an obstacle has moved or grown. */
  private showObstacles(obstacles: readonly FrameParticle[], time: number, segments: number, scale: ColourScale): void {
    const solid = obstacles.filter((each) => !this.shapeOf(each)?.inverted);
    const groups = [
      solid.filter(({ isFixed }) => isFixed),
      ...solid.filter(({ isFixed }) => !isFixed).map((each) => [each]),
    ];
    for (const [index, [first]] of groups.entries()) {
      this.solids[index] ??= new MeshStandardMaterial({ roughness: 0.8 });
      if (first) paint(this.solids[index].color, first, scale);
    }
    const poses = JSON.stringify(
      obstacles.map((each) => [each.position, each.shaped, each.isFixed, this.shapeOf(each)?.growth && time]),
    );
    if (poses === this.obstaclePoses) return;
    this.obstaclePoses = poses;
    for (const mesh of this.obstacles) mesh.removeFromParent().geometry.dispose();
    this.obstacles = groups.flatMap((group, index) => {
      const corners = group.flatMap((each) => this.cornersInBox(each, time, segments));
      return corners.length > 0 ? new Mesh(shaded(corners), this.solids[index]) : [];
    });
    for (const container of obstacles.filter((each) => this.shapeOf(each)?.inverted)) {
      const corners = this.cornersInBox(container, time, segments);
      if (corners.length === 0) continue;
      const { wall, rim } = CONTAINERS[container.isFixed ? "fixed" : "moving"];
      const rims = atWorkingSize(corners, (triangles) => new EdgesGeometry(triangles, CREASE));
      this.obstacles.push(new Mesh(shaded(corners), wall), new LineSegments(rims, rim));
    }
    for (const mesh of this.obstacles) this.group.add(mesh);
  }

  /** Of the triangles of an obstacle, cut off at the box. */
  private cornersInBox({ position, shaped }: FrameParticle, time: number, segments: number): number[] {
    const shape = shaped && this.shapes[shaped.index];
    if (!shape) return [];
    const surface = bodySurface(shape, { position, orientation: shaped.orientation }, time, this.domain, segments);
    return polygonsInBox(surface, shape, this.domain).flatMap(([first, ...rest]) =>
      rest.slice(1).flatMap((corner, index) => [...first, ...rest[index], ...corner]),
    );
  }
}
