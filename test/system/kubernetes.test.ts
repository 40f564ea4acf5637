import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { packageVersion } from "../../src/version.js";
import { silt, until } from "../support/cli.js";
import { caseOnDisk, fingerprint, scratchFolder } from "../support/folders.js";
import { askServer, readYaml, tinyCase, untilMeshed } from "./deployment.js";
import { validateStrictly } from "./kubernetes-schema.js";
import { build, containerOf, environmentOf, localCluster, podOf, portOf, selects, sidecarOf } from "./manifests.js";

describe.each([
  ["k8s", 64],
  ["k8s/overlays/thousands", 4096],
])("%s", (folder, particles) => {
  test("fits the schemas and holds no secret", async () => {
    const { all } = build(folder);
    for (const resource of all) await validateStrictly(resource);
    expect(new Set(all.map(({ kind }) => kind))).toEqual(
      new Set([
        "ConfigMap",
        "Deployment",
        "Job",
        "NetworkPolicy",
        "PersistentVolumeClaim",
        "Role",
        "RoleBinding",
        "Service",
        "ServiceAccount",
      ]),
    );
  });

  test("has a sound case, a block for each thread, and memory for one worker to hold them all", async () => {
    const { job, workers, caseMap } = build(folder);
    const { SILT_BLOCKS, SILT_WORKERS } = environmentOf(job);
    const threads = Number(environmentOf(workers).SILT_THREADS);
    const { path } = caseOnDisk(caseMap.data["case.yaml"]);
    const checked = await silt(["check", path, "--blocks", SILT_BLOCKS, "--threads", `${threads}`]);
    expect(checked).toMatchObject({ status: 0, stderr: "" });
    expect(checked.stdout.replaceAll(",", "")).toMatch(new RegExp(`Particles +${particles}\\b`));
    const product = (factors) => factors.reduce((all, factor) => all * factor, 1);
    expect(Number(SILT_WORKERS)).toBe(workers.spec.replicas);
    expect(product(SILT_BLOCKS.split("x"))).toBe(workers.spec.replicas * threads);
    const limit = 2 ** 30 * Number(containerOf(workers).resources.limits.memory.replace("Gi", ""));
    const [, amount, unit] = /Memory +about ([\d.]+) (MB|GB)/.exec(checked.stdout);
    // A quarter more, for messages on their way.
    expect(limit).toBeGreaterThan(1.25 * Number(amount) * { MB: 1e6, GB: 1e9 }[unit]);
  });

  test("confines its pods, and lets them reach the broker", () => {
    const { all, find, job, workers, nats } = build(folder);
    const policies = all.filter(({ kind }) => kind === "NetworkPolicy").map(({ spec }) => spec);
    const allows = (own, direction, side, peer, number) =>
      policies
        .flatMap((policy) => (selects(policy.podSelector, own) && policy[direction]) || [])
        .filter(({ ports }) => ports.some(({ port }) => port === number))
        .some((rule) => rule[side]?.some(({ podSelector }) => podSelector && selects(podSelector, peer)) ?? true);
    const reaches = (from, to, name) =>
      allows(from, "egress", "to", to, portOf(to, name)) && allows(to, "ingress", "from", from, portOf(to, name));
    for (const workload of [job, workers, nats]) {
      expect(podOf(workload).securityContext.runAsNonRoot).toBe(true);
      expect(containerOf(workload).securityContext.readOnlyRootFilesystem).toBe(true);
      expect(Object.keys(containerOf(workload).resources.limits)).toEqual(["cpu", "memory"]);
    }
    for (const workload of [job, workers]) {
      expect(containerOf(workload).image).toBe(`silt-dns:${packageVersion()}`);
      expect(reaches(workload, nats, "client")).toBe(true);
      expect(reaches(workload, nats, "monitor")).toBe(false);
    }
    expect(reaches(workers, job, "grpc")).toBe(false);
    for (const to of [job, workers, nats]) {
      for (const from of [job, workers, nats]) expect(reaches(from, to, "routes")).toBe(true);
      expect(reaches(find("Deployment", "silt-warden"), to, "routes")).toBe(false);
    }
    for (const port of ["client", "monitor"]) expect(reaches(job, workers, port)).toBe(false);
  });

  test("has a confined server beside each worker and the coordinator, which ends after them", () => {
    const { job, workers, nats } = build(folder);
    const { image, args, env, securityContext } = containerOf(nats);
    for (const workload of [job, workers]) {
      expect(sidecarOf(workload)).toMatchObject({ restartPolicy: "Always", image, args, env, securityContext });
      expect(Object.keys(sidecarOf(workload).resources.limits)).toEqual(["cpu", "memory"]);
    }
    expect(sidecarOf(nats)).toBeUndefined();
  });

  test("leaves a dead node before the run stops waiting, and has a warden for every pod", () => {
    const { all, find, job } = build(folder);
    const warden = find("Deployment", "silt-warden");
    for (const workload of all.filter(({ spec }) => spec?.template)) {
      const { tolerations, serviceAccountName } = podOf(workload);
      expect(tolerations.map(({ key }) => key.split("/")[1])).toEqual(["unreachable", "not-ready"]);
      for (const { tolerationSeconds } of tolerations)
        expect(tolerationSeconds).toBeLessThan(Number(environmentOf(job).SILT_WAIT) / 2);
      expect(selects({ matchLabels: { "app.kubernetes.io/name": "silt" } }, workload)).toBe(true);
      expect(serviceAccountName !== undefined).toBe(workload === warden);
    }
    expect(containerOf(warden).image).toBe(containerOf(job).image);
    const policies = all.filter(({ kind, spec }) => kind === "NetworkPolicy" && selects(spec.podSelector, warden));
    expect(policies.flatMap(({ spec }) => spec.egress ?? [])).toEqual([
      { ports: expect.arrayContaining([{ port: 443 }, { port: 6443 }]) },
    ]);
  });

  test("does not retry bad input or divergence", () => {
    const { job } = build(folder);
    expect(podOf(job).restartPolicy).toBe("Never");
    expect(job.spec.podFailurePolicy.rules[0]).toEqual({
      action: "FailJob",
      onExitCodes: { containerName: containerOf(job).name, operator: "In", values: [2, 3] },
    });
  });
});

test.each(["results", "inputs"])("the pod for copying %s fits its schema and mounts the claim", async (name) => {
  const pod = readYaml("k8s", `${name}.yaml`);
  await validateStrictly(pod);
  expect(pod.spec.volumes[0]).toEqual(podOf(build("k8s").job).volumes.find(({ name }) => name === "runs"));
});

test("the scrape configuration names each headless Service with a metrics port", () => {
  const services = build("k8s").all.filter(
    ({ spec }) => spec?.clusterIP === "None" && spec.ports.some(({ name }) => name === "metrics"),
  );
  expect(readYaml("k8s", "prometheus.yml").scrape_configs).toMatchObject(
    services.map(({ metadata: { name }, spec: { ports } }) => ({
      job_name: name,
      dns_sd_configs: [
        { names: [`${name}.silt.svc.cluster.local`], port: ports.find((port) => port.name === "metrics").port },
      ],
    })),
  );
});

test("an overlay written for a single broker still builds, and patches what it names", async () => {
  const folder = scratchFolder();
  cpSync(packagePath("k8s", "base"), join(folder, "base"), { recursive: true });
  const resources = { limits: { cpu: "7", memory: "7Gi" } };
  const patchOf = (apiVersion, kind, name) => ({
    apiVersion,
    kind,
    metadata: { name: `silt-${name}` },
    spec: { template: { spec: { containers: [{ name, resources }] } } },
  });
  const patches = [
    patchOf("apps/v1", "Deployment", "nats"),
    patchOf("apps/v1", "Deployment", "worker"),
    patchOf("batch/v1", "Job", "coordinator"),
  ];
  writeFileSync(join(folder, "sizes.yaml"), patches.map((patch) => stringify(patch)).join("---\n"));
  const configMapGenerator = [{ name: "silt-nats", behavior: "merge", literals: ["nats.conf=max_payload: 4096"] }];
  const kustomization = { bases: ["base"], patchesStrategicMerge: ["sizes.yaml"], configMapGenerator };
  writeFileSync(join(folder, "kustomization.yaml"), JSON.stringify(kustomization));
  const { all, find, job, workers, nats } = build(folder);
  for (const resource of all) await validateStrictly(resource);
  for (const workload of [job, workers, nats]) {
    expect(containerOf(workload).resources).toMatchObject(resources);
    const { configMap } = podOf(workload).volumes.find(({ configMap }) => configMap?.name.startsWith("silt-nats"));
    expect(find("ConfigMap", configMap.name).data).toEqual({
      "nats.conf": "max_payload: 4096",
      "cluster.conf": expect.stringContaining("include nats.conf"),
    });
  }
});

test("the manual's patch drops the sidecars", () => {
  const folder = scratchFolder();
  cpSync(packagePath("k8s", "base"), join(folder, "base"), { recursive: true });
  const [patch] = /^apiVersion:[^`]*/m.exec(readFileSync(packagePath("docs", "deployment.md"), "utf8"));
  writeFileSync(join(folder, "patch.yaml"), patch);
  writeFileSync(join(folder, "kustomization.yaml"), "bases: [base]\npatchesStrategicMerge: [patch.yaml]");
  const { job, workers } = build(folder);
  expect([job, workers].map(sidecarOf)).toEqual([undefined, undefined]);
});

test.each([
  ["a misspelt field", (job) => Object.assign(containerOf(job).livenessProbe, { timeout: 1 }), /unknown.*\.timeout$/],
  ["a wrong type", (job) => Object.assign(job.spec, { backoffLimit: "ten" }), /backoffLimit must be integer/],
  ["a missing field", (job) => Object.assign(containerOf(job), { name: undefined }), /required property name/],
  ["a wrong group", (job) => Object.assign(job, { apiVersion: "apps/v1" }), /has no Job/],
])("the schema check refuses %s", async (_, spoil, message) => {
  const { job } = build("k8s");
  spoil(job);
  await expect(validateStrictly(job)).rejects.toThrow(message);
});

test("the manifests' commands finish a run, though the coordinator is killed", async () => {
  const manifests = build("k8s");
  manifests.caseMap.data["case.yaml"] = JSON.stringify(tinyCase);
  const start = localCluster(manifests);
  const nats = await start(manifests.nats);
  for (const kind of ["liveness", "readiness"]) await nats.passes(kind);

  const first = await start(manifests.job);
  for (const kind of ["startup", "liveness"]) await first.passes(kind);
  expect(await first.probe("readiness")).toBe(503);
  const workers = [];
  while (workers.length < manifests.workers.spec.replicas) workers.push(await start(manifests.workers));
  for (const worker of workers) for (const kind of ["liveness", "readiness"]) await worker.passes(kind);
  await first.passes("readiness");

  const paused = await first.exec(["silt", "pause"]).ended;
  expect(paused.status, paused.stderr).toBe(0);
  const saved = await first.exec(["silt", "checkpoint", "--json"]).ended;
  const { checkpointStep } = JSON.parse(saved.stdout);
  expect(checkpointStep).toBeGreaterThan(0);
  expect(checkpointStep).toBeLessThan(tinyCase.time.steps);
  expect((await first.exec(["silt", "status"], { SILT_GRPC_TOKEN: "" }).ended).stderr).toMatch(/token/);
  const stranger = await workers[0].exec(["silt", "worker", "--metrics", "0"], { SILT_NATS_TOKEN: "" }).ended;
  expect(stranger.status).not.toBe(0);
  expect(stranger.stderr).toMatch(/authori[sz]|credentials|token/i);
  first.child.kill("SIGKILL");
  await first.ended;

  const second = await start(manifests.job);
  const { status, stdout, stderr } = await second.ended;
  expect(status, stderr).toBe(0);
  expect(stdout + stderr).toMatch(new RegExp(`Resum.*step ${checkpointStep}\\b`));
  const { SILT_OUT, SILT_BLOCKS } = environmentOf(manifests.job);
  const out = second.localise(SILT_OUT);
  expect(JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).status).toBe("finished");
  const embedded = caseOnDisk(tinyCase);
  await silt(["run", embedded.path, "--out", embedded.out, "--blocks", SILT_BLOCKS, "--threads", "1"]);
  expect(fingerprint(out)).toEqual(fingerprint(embedded.out));

  for (const { child } of workers) child.kill("SIGTERM");
  for (const { ended } of workers) expect((await ended).status).toBe(143);
});

test("the manifests' servers form a cluster that refuses a stranger, and a run outlives a sidecar and the seed", async () => {
  const manifests = build("k8s");
  const longer = { ...tinyCase, time: { steps: 400, dt: 0.005 } };
  manifests.caseMap.data["case.yaml"] = JSON.stringify(longer);
  const start = localCluster(manifests);
  const seed = await start(manifests.nats);
  await seed.passes("readiness");
  const workers = [await start(manifests.workers), await start(manifests.workers)];
  const coordinator = await start(manifests.job);
  const monitors = [seed, coordinator, ...workers].map(({ monitor }) => monitor);
  await until(async () => (await coordinator.exec(["silt", "pause"]).ended).status === 0);
  await untilMeshed(monitors);
  await coordinator.passes("readiness");
  const clients = () =>
    Promise.all(monitors.map(async (monitor) => (await askServer(monitor, "connz")).num_connections));
  // A worker's main thread and its two compute threads.
  expect(await clients()).toEqual([0, 1, 3, 3]);

  const { sidecar, localise } = workers[0];
  const fallbacks = async () =>
    /^silt_nats_on_fallback (\d)/m.exec(await (await fetch(`http://${localise("0.0.0.0:9464")}/metrics`)).text())[1];
  sidecar.child.kill("SIGKILL");
  await until(async () => (await fallbacks()) === "1");
  const stranger = sidecar.startAgain({ QUOTED_SEED: '"nats://route:wrong@silt-nats-seed:6222"' });
  await until(() => /Authorization Violation/.test(stranger.output.stderr));
  stranger.child.kill("SIGKILL");
  await stranger.ended;
  sidecar.startAgain();
  await until(async () => (await clients()).join() === "0,1,3,3");
  expect(await fallbacks()).toBe("0");

  await untilMeshed(monitors);
  seed.child.kill("SIGKILL");
  await coordinator.exec(["silt", "resume"]).ended;
  const { status, stderr } = await coordinator.ended;
  expect(status, stderr).toBe(0);
  const { SILT_OUT, SILT_BLOCKS } = environmentOf(manifests.job);
  const embedded = caseOnDisk(longer);
  await silt(["run", embedded.path, "--out", embedded.out, "--blocks", SILT_BLOCKS, "--threads", "1"]);
  expect(fingerprint(coordinator.localise(SILT_OUT))).toEqual(fingerprint(embedded.out));
});
