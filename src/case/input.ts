// A case as a program writes it. The keys are those of a case file, which docs/case-file.md explains.
import type { Motion } from "../physics/bodies/particle.js";
import type { ContactSettings } from "../physics/contact/settings.js";
import type { BoundaryType } from "../physics/flow/settings.js";
import type { CouplingSettings } from "../physics/methods/settings.js";
import type { Schedule } from "../physics/pace/settings.js";
import type { ShapeName } from "./schema/shape-keys.js";
import type { Column } from "./table/columns.js";

/** Two entries in a 2D case, and three in a 3D one. */
type Vector<Item = number> = readonly Item[];
/** A number, or a formula such as "sin(2*pi*x)". */
type Expression = number | string;
type Axis = "x" | "y" | "z";
type Region = { min?: Vector; max?: Vector };

export type BoundaryInput = BoundaryType | { type?: BoundaryType; velocity?: Vector<Expression> };

export type ShapeInput = ShapeName;
/** In 2D the axis may be left out, or the degrees given alone. */
export type OrientationInput = { axis?: Vector; degrees: number } | number | "random";

/** A column of a file: its name, its number from 1, or false to read none. */
type Field = string | number | false;

interface ColumnsInput {
  x?: Field;
  y?: Field;
  z?: Field;
  diameter?: Field;
  radius?: Field;
  density?: Field;
  mass?: Field;
  vx?: Field;
  vy?: Field;
  vz?: Field;
  wx?: Field;
  wy?: Field;
  wz?: Field;
  qw?: Field;
  qx?: Field;
  qy?: Field;
  qz?: Field;
}

/** Give exactly one of position, random, lattice and file. A fixed mesh or polygon needs none. */
export interface ParticleInput {
  shape?: ShapeInput;
  /** Of an ellipsoid or an ellipse. */
  semiAxes?: Vector;
  /** Of a box or a rectangle. */
  size?: Vector;
  /** Of a cylinder, along its z. */
  length?: number;
  /** The corners of a polygon. */
  vertices?: readonly Vector[];
  /** An STL, OBJ or PLY file. */
  mesh?: string;
  /** Makes the mesh a sheet of this thickness. */
  thickness?: number;
  /** Multiplies the coordinates of a mesh or a polygon. For other shapes, the lengths in the file. */
  scale?: number;
  orientation?: OrientationInput;
  /** Makes the shape a container. */
  inverted?: boolean;
  /** Cuts a held body that is as long as a periodic axis off at the faces, in place of giving it images. */
  cutOff?: boolean;
  /** The speed at which a fixed surface advances into the fluid. */
  growth?: number;
  /** random and lattice also take a uniform or a log-normal range. */
  diameter?: number | { min: number; max: number } | { median: number; sigma: number; min?: number; max?: number };
  /** Required for free motion. A formula is of the body's own x, y and z. */
  density?: Expression;
  position?: Vector;
  random?: ({ count: number } | { volumeFraction: number }) & { seed?: number; region?: Region };
  lattice?: { counts: Vector; jitter?: number; seed?: number; region?: Region };
  /** A table, a run's particles.csv, or another program's packing. */
  file?: string;
  /** The file's columns in order, or those that stand for some of Silt's. */
  columns?: readonly (Column | "skip" | (string & {}))[] | ColumnsInput;
  /** Multiplies the lengths in the file of a mesh or a polygon. */
  fileScale?: number;
  /** For stored runs that began so: only Silt's own names of columns are read, and jammed particles shrink too much. */
  oldTable?: boolean;
  /** For stored runs that have them: accepts particles under one cell. */
  allowUnresolved?: boolean;
  velocity?: Vector<Expression>;
  /** One value in 2D. */
  angularVelocity?: Expression | Vector<Expression>;
  motion?: Motion;
}

export interface CaseInput {
  version?: number;
  name?: string;
  /** Cells must be cubes. */
  domain: { size: Vector<Expression>; cells: Vector; origin?: Vector<Expression> };
  /** By axis or by face. The default is a wall. */
  boundaries?: Partial<Record<`${Axis}${"" | "-" | "+"}`, BoundaryInput>>;
  fluid: ({ viscosity: number } | { kinematicViscosity: number }) & {
    density?: number;
    initialVelocity?: Vector<Expression>;
    bodyForce?: Vector;
    meanVelocity?: Vector<number | null>;
    /** Whether a mean pressure gradient carries the particles' net weight along periodic axes: for all, or for each. */
    balanceWeight?: boolean | "auto" | Vector<boolean | "auto">;
    /** For stored runs that began so: fluid that enters through an outflow loses too much pressure with long steps. */
    oldBackflow?: boolean;
  };
  /** Acts on the particles, net of buoyancy. */
  gravity?: Vector;
  particles?: readonly ParticleInput[];
  coupling?: Partial<CouplingSettings>;
  contact?: Partial<ContactSettings>;
  /** Give end, steps or both. The step is adaptive unless dt is given. */
  time: { end?: number; steps?: number; cfl?: number; dt?: number; viscosity?: "explicit" | "implicit" | "auto" };
  output?: {
    series?: Schedule | false;
    fields?: Schedule | "last" | false;
    probes?: readonly Vector[];
    profiles?: Axis | { axis: Axis; everySteps?: number; every?: number } | false;
  };
  checkpoint?: { everySteps?: number; every?: number; everyMinutes?: number; keep?: number } | false;
}
