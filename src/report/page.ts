import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { attempt } from "../output/folder/storage-failure.js";
import { packagePath } from "../package-path.js";
import type { PageData } from "./page-data.js";

/** The page may load nothing from elsewhere. A live one talks only to the server that sent it. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'";

function asset(name: string): string {
  const path = packagePath("dist", "viewer", name);
  return attempt("read", path, () => readFileSync(path, "utf8"));
}

/** One HTML file with its data, script and styles inside. */
export function renderPage(data: PageData): string {
  const title = data.title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  // With no "<" in it, the data can neither end its element nor open a comment.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${title} · Silt</title>
<style>${asset("main.css")}</style>
</head>
<body>
<noscript>This page needs JavaScript to draw its plots.</noscript>
<script id="data" type="application/json">${json}</script>
<script>${asset("main.js")}</script>
</body>
</html>
`;
}

/** For a page that lies beside run folders, not in one. */
export function writePage(path: string, data: PageData): void {
  const page = renderPage(data);
  attempt("write", path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, page);
  });
}
