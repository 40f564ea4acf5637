import { type Domain, perAxis, product } from "../../grid/domain.js";
import { bytesOf, type Piece, type Pieces, promised } from "../folder/files.js";

/** Values per cell: x runs fastest, and components are interleaved. */
export interface FieldArray {
  name: string;
  components: number;
  /** Either in order, or in any order with the index at which each starts. */
  chunks: AsyncIterable<Float64Array | { offset: number; values: Float64Array }>;
}

/** Values per particle, point or polygon, with components interleaved. */
export interface ParticleArray {
  name: string;
  components: number;
  values: Float64Array | Int32Array;
}

/** Cells over shared points. `offsets` has the end of each cell in `connectivity`. */
export interface PolygonData {
  positions: Float64Array;
  connectivity: Int32Array;
  offsets: Int32Array;
  pointArrays: ParticleArray[];
  cellArrays: ParticleArray[];
}

/** An array's bytes, once it is known where in the file they start. */
type Content = (start: number) => Pieces;

/** The raw arrays that follow a file's XML, each after its size in bytes. */
class AppendedData {
  private readonly blocks: { byteLength: number; content: Content }[] = [];
  private offset = 0;

  /** Both return the XML element that points to the array. */
  addStream({ name, components, chunks }: FieldArray, tuples: number): string {
    const length = tuples * components;
    return this.add("Float64", name, components, 8 * length, async function* (start) {
      for await (const chunk of promised(name, length, chunks))
        yield "offset" in chunk ? { position: start + 8 * chunk.offset, bytes: bytesOf(chunk.values) } : bytesOf(chunk);
    });
  }

  addValues(name: string, components: number, values: Float64Array | Int32Array, tuples: number): string {
    if (values.length !== tuples * components) {
      throw new RangeError(`"${name}" has ${values.length} values, not ${tuples * components}.`);
    }
    const type = values instanceof Int32Array ? "Int32" : "Float64";
    return this.add(type, name, components, values.byteLength, () => [bytesOf(values)]);
  }

  async *file(type: string, body: string[]): AsyncGenerator<Piece> {
    const lines = [
      '<?xml version="1.0"?>',
      `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`,
      ...body,
      '<AppendedData encoding="raw">',
      "_",
    ];
    const head = Buffer.from(lines.join("\n"));
    yield head;
    let end = head.length;
    for (const { byteLength, content } of this.blocks) {
      yield bytesOf(BigUint64Array.of(BigInt(byteLength)));
      yield* content(end + 8);
      end += 8 + byteLength;
    }
    yield Buffer.from("\n</AppendedData>\n</VTKFile>\n");
  }

  private add(type: string, name: string, components: number, byteLength: number, content: Content): string {
    const escapedName = name.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
    const place = `format="appended" offset="${this.offset}"`;
    this.blocks.push({ byteLength, content });
    this.offset += 8 + byteLength;
    return `<DataArray type="${type}" Name="${escapedName}" NumberOfComponents="${components}" ${place}/>`;
  }
}

/** Gives a file its time when it is opened without the collection. */
function timeElement(time: number): string {
  const array = `<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray>`;
  return `<FieldData>${array}</FieldData>`;
}

/** The bytes of a .vti file. */
export function imageDataFile(domain: Domain, time: number, arrays: FieldArray[]): Pieces {
  const data = new AppendedData();
  // An extent counts points, and a flat image has a single layer of them.
  const extent = perAxis((axis) => `0 ${axis < domain.dimension ? domain.cells[axis] : 0}`).join(" ");
  const spacing = perAxis(() => domain.spacing).join(" ");
  return data.file("ImageData", [
    `<ImageData WholeExtent="${extent}" Origin="${domain.origin.join(" ")}" Spacing="${spacing}">`,
    timeElement(time),
    `<Piece Extent="${extent}">`,
    "<CellData>",
    ...arrays.map((array) => data.addStream(array, product(domain.cells))),
    "</CellData>",
    "</Piece>",
    "</ImageData>",
  ]);
}

/** The bytes of a .vtp file. */
export function cellsFile(kind: "Verts" | "Polys", time: number, content: PolygonData): Pieces {
  const { positions, connectivity, offsets, pointArrays, cellArrays } = content;
  const data = new AppendedData();
  const [points, cells] = [positions.length / 3, offsets.length];
  const counts = ["Verts", "Lines", "Strips", "Polys"].map((each) => `NumberOf${each}="${each === kind ? cells : 0}"`);
  const group = (tag: string, arrays: ParticleArray[], count: number): string[] => {
    const elements = arrays.map(({ name, components, values }) => data.addValues(name, components, values, count));
    return arrays.length > 0 ? [`<${tag}>`, ...elements, `</${tag}>`] : [];
  };
  return data.file("PolyData", [
    "<PolyData>",
    timeElement(time),
    `<Piece NumberOfPoints="${points}" ${counts.join(" ")}>`,
    ...group("PointData", pointArrays, points),
    ...group("CellData", cellArrays, cells),
    ...group("Points", [{ name: "position", components: 3, values: positions }], points),
    `<${kind}>`,
    data.addValues("connectivity", 1, connectivity, connectivity.length),
    data.addValues("offsets", 1, offsets, cells),
    `</${kind}>`,
    "</Piece>",
    "</PolyData>",
  ]);
}
