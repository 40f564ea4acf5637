// Runs what a manifest or a Compose service describes as a local process.
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { onTestFinished } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { launch, SILT, until } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { freePort } from "../support/nats-server.js";

/** NATS cannot parse this one unless it is quoted. */
export const NATS_TOKEN = "12e4k0f9";

export const tinyCase = {
  domain: { size: [2, 2, 4], cells: [16, 16, 32] },
  boundaries: { x: "periodic", y: "periodic", z: "periodic" },
  fluid: { kinematicViscosity: 0.02 },
  gravity: [0, 0, -1],
  particles: [{ diameter: 1, density: 2.5, position: [1, 1, 2.1] }],
  time: { steps: 150, dt: 0.02 },
  checkpoint: { everySteps: 5 },
};

export function readYaml(...path) {
  return parse(readFileSync(packagePath(...path), "utf8"), { merge: true });
}

/** A free local port for each of a container's. */
export async function localPorts(ports) {
  return Object.fromEntries(await Promise.all(ports.map(async (port) => [port, await freePort()])));
}

/** Maps the container's own addresses to loopback, and `names`, which are mount points and others' addresses. */
export function localiser(ports, names) {
  const pattern = new RegExp(
    `(?:0\\.0\\.0\\.0|127\\.0\\.0\\.1):(\\d+)|(?<=^|//|@)(?:${Object.keys(names).join("|")})\\b`,
    "g",
  );
  return (text) =>
    text.replace(pattern, (match, port) => {
      if (port && !ports[port]) throw new Error(`the container does not declare the port of ${match}`);
      return port ? `127.0.0.1:${ports[port]}` : (names[match] ?? match);
    });
}

/** As in a container, whatever the command starts ends with it. */
export function startLocally([program, ...parameters], variables, localise, cwd) {
  const env = Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, localise(value)]));
  const programs = scratchFolder();
  symlinkSync(SILT, join(programs, "silt"));
  // Debian puts nats-server in sbin.
  env.PATH = [programs, process.env.PATH, "/usr/sbin"].join(delimiter);
  const [command, ...first] = program === "silt" ? [process.execPath, SILT] : [program];
  const started = launch(command, [...first, ...parameters.map(localise)], { env, cwd, detached: true });
  const endGroup = () => {
    try {
      process.kill(-started.child.pid, "SIGKILL");
    } catch {}
  };
  started.child.on("exit", endGroup);
  // The test's own process may end before it hears of the exit.
  onTestFinished(endGroup);
  return started;
}

/** What a server's monitoring port says. */
export async function askServer(address, topic) {
  return (await fetch(`http://${address}/${topic}`)).json();
}

/** Resolves once each of these servers, given by its monitoring address, has a route to all the others. */
export function untilMeshed(addresses) {
  const peersOf = async (address) =>
    new Set((await askServer(address, "routez")).routes.map((route) => route.remote_id));
  return until(async () =>
    (await Promise.all(addresses.map(peersOf))).every(({ size }) => size === addresses.length - 1),
  );
}

/** The image's instructions, as [keyword, rest]. */
export function dockerfile() {
  const lines = readFileSync(packagePath("deploy", "Dockerfile"), "utf8").replaceAll("\\\n", "").split("\n");
  return lines.filter((line) => /^[^#]/.test(line)).map((line) => /^(\S+) (.*)$/.exec(line).slice(1));
}

export function entrypoint() {
  return JSON.parse(dockerfile().findLast(([keyword]) => keyword === "ENTRYPOINT")[1]);
}
