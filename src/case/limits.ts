export const FORMAT_VERSION = 1;

export const MAX_CASE_BYTES = 4 * 2 ** 20;
export const MAX_TABLE_BYTES = 256 * 2 ** 20;
/** Levels of lists and maps inside one another. */
export const MAX_NESTING = 16;
/** Values that YAML aliases may expand to, in all. */
export const MAX_ALIASED_VALUES = 100_000;
export const MAX_PARTICLES = 2_000_000;
export const MAX_MESH_BYTES = 256 * 2 ** 20;
export const MAX_TRIANGLES = 1_000_000;
/** Different sizes in one entry of uneven density, each of which is summed on its own. */
export const MAX_SIZES_OF_SHAPE = 4000;
