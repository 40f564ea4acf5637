export const POSITION = ["x", "y", "z"] as const;
export const VELOCITY = ["vx", "vy", "vz"] as const;
export const SPIN = ["wx", "wy", "wz"] as const;
export const QUATERNION = ["qw", "qx", "qy", "qz"] as const;
export const SIZE_AND_MASS = ["diameter", "radius", "density", "mass"] as const;

export const COLUMNS = [...POSITION, ...SIZE_AND_MASS, ...VELOCITY, ...SPIN, ...QUATERNION] as const;
export type Column = (typeof COLUMNS)[number];

/** The values of each column that a file has, with a radius given as its diameter. A blank cell is undefined. */
export type ColumnValues = Partial<Record<Column, (number | undefined)[]>>;

/** The `columns` key: each field's meaning in order, or for some meanings a field's name, its number, or false. */
export type ColumnKey = (Column | "skip")[] | Partial<Record<Column, string | number | false>>;

export function isColumn(name: string): name is Column {
  return (COLUMNS as readonly string[]).includes(name);
}

/** A radius tells the same as a diameter, and a mass the same as a density. */
export function quantityOf(column: Column): Column {
  return column === "radius" ? "diameter" : column === "mass" ? "density" : column;
}

/** The components of velocity and spin that are not all 0. */
export function movingColumns(columns: ColumnValues): Column[] {
  return [...VELOCITY, ...SPIN].filter((name) => columns[name]?.some(Boolean));
}

export function pickRows(columns: ColumnValues, rows: number[]): ColumnValues {
  return Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, rows.map((row) => cells[row])]));
}
