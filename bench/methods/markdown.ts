import { InputError } from "../../src/errors.js";

export const MARKERS = ["<!-- methods-table:start -->", "<!-- methods-table:end -->"] as const;

export function markdownTable(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .toSpliced(
      1,
      0,
      widths.map((width) => "-".repeat(width)),
    )
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}

/** The text of a page, with a table in place of what stood between the markers. */
export function withTable(page: string, table: string, name: string): string {
  const [start, end] = MARKERS.map((marker) => page.indexOf(marker));
  if (start < 0 || end < start)
    throw new InputError(`${name} has no place for the table. Give it the lines ${MARKERS.join(" and ")}.`);
  return `${page.slice(0, start)}${MARKERS[0]}\n\n${table}\n\n${page.slice(end)}`;
}
