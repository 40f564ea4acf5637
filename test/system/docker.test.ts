import { cpSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { delimiter, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { launch, silt, until } from "../support/cli.js";
import { caseOnDisk, fingerprint, scratchFolder } from "../support/folders.js";
import { freePort, installedServer } from "../support/nats-server.js";
import { askServer, dockerfile, entrypoint, readYaml, tinyCase, untilMeshed } from "./deployment.js";
import { composeServices, SECRETS, startCompose } from "./docker-compose.js";

const shortCase = { ...tinyCase, time: { steps: 5 } };

/** Carries out the Dockerfile with a folder as each stage's root, and this machine's programs as its base image. */
async function replay() {
  const ignored = readFileSync(packagePath(".dockerignore"), "utf8").split("\n");
  const stages = {};
  let stage = {};
  for (const [keyword, rest] of dockerfile()) {
    const words = rest.split(" ");
    if (keyword === "FROM") {
      stage = stages[words[2] ?? "last"] = { root: scratchFolder(), folder: "/", user: "0" };
      mkdirSync(join(stage.root, "usr/local/bin"), { recursive: true });
      if (rest.startsWith("nats:")) cpSync(installedServer(), join(stage.root, "usr/local/bin/nats-server"));
    } else if (keyword === "WORKDIR") {
      stage.folder = rest;
      mkdirSync(join(stage.root, rest), { recursive: true });
    } else if (keyword === "COPY") {
      const from = /^--from=(\w+)/.exec(rest)?.[1];
      const [source, target] = words.slice(-2);
      cpSync(join(from ? stages[from].root : packagePath(), source), join(stage.root, resolve(stage.folder, target)), {
        recursive: true,
        verbatimSymlinks: true,
        filter: (path) => from !== undefined || !ignored.includes(relative(packagePath(), path) || "."),
      });
    } else if (keyword === "RUN") {
      const script = rest.replaceAll(" /", ` ${stage.root}/`).replace("1000:1000", `${process.getuid()}`);
      const env = { npm_config_prefer_offline: "true" };
      const { status, stdout, stderr } = await launch("sh", ["-c", script], {
        cwd: join(stage.root, stage.folder),
        env,
      }).ended;
      expect(status, `${rest}\n${stdout}${stderr}`).toBe(0);
    } else if (keyword === "USER") {
      stage.user = rest;
    } else {
      expect(["ENTRYPOINT", "CMD"]).toContain(keyword);
    }
  }
  return stage;
}

test("the Dockerfile's steps give a working silt, without the tools that built it", { timeout: 600_000 }, async () => {
  const { root, folder, user } = await replay();
  expect(user).toMatch(/^[1-9]\d*:/);
  expect(existsSync(join(root, "opt/silt/node_modules/typescript"))).toBe(false);
  expect(existsSync(join(root, "usr/local/bin/nats-server"))).toBe(true);
  const { path, out } = caseOnDisk(shortCase);
  const parameters = ["run", path, "--threads", "2", "--blocks", "1x1x2"];
  // The servers' libraries are loaded only on demand.
  const servers = ["--grpc", `${await freePort()}`, "--metrics", `${await freePort()}`];
  const options = {
    cwd: join(root, folder),
    env: { PATH: [join(root, "usr/local/bin"), process.env.PATH].join(delimiter) },
  };
  const { status, stderr } = await launch(entrypoint()[0], [...parameters, ...servers], options).ended;
  expect(status, stderr).toBe(0);
  await silt([...parameters, "--out", out]);
  expect(fingerprint(join(root, folder, "runs/case"))).toEqual(fingerprint(out));
});

test("Compose's commands finish a run in its volume", async () => {
  const { coordinator } = await startCompose(shortCase);
  const { status, stderr } = await coordinator.ended;
  expect(status, stderr).toBe(0);
  const summary = JSON.parse(readFileSync(join(coordinator.data, "runs/case/summary.json"), "utf8"));
  expect(summary).toMatchObject({ status: "finished", steps: 5 });
});

test("each of Compose's containers has its own server, which outlasts a worker's hand-over", async () => {
  const { seed, workers, coordinator } = await startCompose({ ...tinyCase, time: { steps: 1e6, dt: 0.001 } });
  const monitors = [seed, coordinator, ...workers].map(({ localise }) => localise("0.0.0.0:8222"));
  await untilMeshed(monitors);
  await until(() => coordinator.output.stdout.includes('"step":1,'));
  const clientsOf = async (monitor) => (await askServer(monitor, "connz")).num_connections;
  // A worker's main thread and its compute thread.
  expect(await Promise.all(monitors.map(clientsOf))).toEqual([0, 1, 2, 2]);
  workers[0].child.kill("SIGTERM");
  expect((await workers[0].ended).status).toBe(143);
  await until(() => /Handing the blocks over.*Resumed from/s.test(coordinator.output.stdout));
  expect(coordinator.output.stderr).not.toContain("Rolling back");
  for (const { output } of [seed, coordinator, ...workers])
    expect(output.stdout + output.stderr).not.toContain(SECRETS.SILT_NATS_TOKEN);
});

test("Compose's default case suits its default layout", async () => {
  const { command, volumes } = composeServices().coordinator;
  const [source, target] = volumes[0].split(":");
  const path = command[1].replace(target, packagePath("deploy", source));
  expect((await silt(["check", path, "--blocks", command[command.indexOf("--blocks") + 1]])).status).toBe(0);
});

test("Compose publishes on loopback only, mounts files that exist, and has no default secret", () => {
  const services = Object.values(composeServices());
  const hosts = services.flatMap(({ ports = [] }) => ports).map((port) => port.split(":")[0]);
  expect(new Set(hosts)).toEqual(new Set(["127.0.0.1"]));
  const sources = services.flatMap(({ volumes = [] }) => volumes).map((volume) => volume.split(":")[0]);
  expect(sources.filter((source) => !existsSync(packagePath("deploy", source)))).toEqual(["runs"]);
  for (const name of Object.keys(SECRETS)) expect(() => composeServices({ ...SECRETS, [name]: "" })).toThrow(name);
});

test("Grafana is provisioned with Compose's Prometheus and the dashboard's folder", () => {
  const { prometheus, grafana } = composeServices();
  const { datasources } = readYaml("deploy/grafana/provisioning/datasources/prometheus.yml");
  const { providers } = readYaml("deploy/grafana/provisioning/dashboards/silt.yml");
  expect(datasources[0].url).toBe(`http://prometheus:${prometheus.ports[0].split(":")[2]}`);
  expect(grafana.volumes).toContain(`./grafana/dashboards:${providers[0].options.path}:ro`);
});
