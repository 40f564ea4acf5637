import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { launch, until } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { freePort } from "../support/nats-server.js";
import { readYaml, tinyCase } from "./deployment.js";
import { startCompose } from "./docker-compose.js";

test.each([
  "check config deploy/prometheus/prometheus.yml",
  "check config k8s/prometheus.yml",
  "test rules deploy/prometheus/alerts.test.yml",
])("promtool %s", async (command) => {
  const { status, stdout, stderr } = await launch("promtool", command.split(" "), { cwd: packagePath() }).ended;
  expect(status, stdout + stderr).toBe(0);
});

/** Starts Prometheus on our configuration, with each service's name swapped for its local addresses. */
async function startPrometheus(services) {
  const folder = scratchFolder();
  cpSync(packagePath("deploy", "prometheus"), folder, { recursive: true });
  const configuration = readYaml("deploy/prometheus/prometheus.yml");
  configuration.scrape_configs = configuration.scrape_configs.map(({ dns_sd_configs: dns, ...job }) => {
    const [name, port] = dns ? [dns[0].names[0], dns[0].port] : job.static_configs[0].targets[0].split(":");
    return { ...job, static_configs: [{ targets: services[name].map(({ localise }) => localise(`0.0.0.0:${port}`)) }] };
  });
  writeFileSync(join(folder, "prometheus.yml"), stringify(configuration));
  const address = `127.0.0.1:${await freePort()}`;
  const flags = ["--config.file=prometheus.yml", "--storage.tsdb.path=data", `--web.listen-address=${address}`];
  launch("prometheus", flags, { cwd: folder });
  return async (path, parameters) => {
    const response = await fetch(`http://${address}/api/v1/${path}?${new URLSearchParams(parameters)}`);
    const { data, error } = await response.json();
    if (error) throw new Error(`${parameters?.query}: ${error}`);
    return data;
  };
}

test("Prometheus scrapes a live run, and has data for every rule and panel", async () => {
  const endless = { ...tinyCase, gravity: [0, 0, -0.01], time: { steps: 1e6, dt: 0.02 } };
  const { coordinator, workers } = await startCompose(endless);
  const ask = await startPrometheus({ coordinator: [coordinator], worker: workers });
  const values = async (query) => (await ask("query", { query })).result.map(({ value }) => Number(value[1]));
  const working = 'count(rate(silt_phase_seconds_total{phase="waiting"}[1m]) > 0)';
  await until(async () => (await values(working))[0] === workers.length + 1, "two scrapes of every process");
  expect((await coordinator.exec(["silt", "pause"]).ended).status).toBe(0);
  expect(await values("up")).toEqual([1, 1, 1]);
  expect(await values("silt_live_workers")).toEqual([2]);

  const { rules } = (await ask("rules")).groups[0];
  expect(rules.map(({ name, health, state }) => [name, health, state === "firing"])).toEqual([
    ["SiltStalled", "ok", false],
    ["SiltRecoveringOften", "ok", false],
    ["SiltCheckpointStale", "ok", false],
    ["SiltCoordinatorLost", "ok", false],
    ["SiltOffOwnServer", "ok", false],
  ]);
  const { panels } = readYaml("deploy/grafana/dashboards/silt.json");
  const queries = panels.flatMap(({ targets }) => targets.map(({ expr }) => expr.replaceAll("$__rate_interval", "1m")));
  const used = [...queries, ...rules.map(({ query }) => query)].flatMap((query) => query.match(/silt_\w+/g) ?? []);
  const scraped = await ask("label/__name__/values");
  expect(used.filter((name) => !scraped.includes(name))).toEqual([]);
  for (const query of queries) expect((await values(query)).filter(Number.isFinite), query).not.toEqual([]);

  await until(async () => (await values("silt_paused"))[0] === 1, "the pause to show");
});
