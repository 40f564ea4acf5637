import { expect, test } from "vitest";
import { cpuQuota, slurmCores } from "../../src/planning/machine/cores.js";
import { silt } from "../support/cli.js";
import { caseOnDisk } from "../support/folders.js";

const UNIFIED = "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n";
const controller = (root, name) =>
  `40 31 0:35 ${root} /sys/fs/cgroup/${name} ro master:11 - cgroup cgroup rw,${name}\n`;

test.each([
  ["a system with no /proc", "", "", {}, Infinity],
  ["no quota", "0::/\n", UNIFIED, { "cpu.max": "max 100000\n" }, Infinity],
  ["a container", "0::/\n", UNIFIED, { "cpu.max": "250000 100000\n" }, 2.5],
  [
    "a group whose parent is tighter",
    "0::/pods/one/silt\n",
    UNIFIED,
    {
      "pods/cpu.max": "max 100000\n",
      "pods/one/cpu.max": "150000 50000\n",
      "pods/one/silt/cpu.max": "800000 100000\n",
    },
    3,
  ],
  [
    "version 1 in a container that sees its own group as the top",
    "5:cpuset:/other\n4:cpu,cpuacct:/docker/a1\n",
    controller("/other", "cpuset") + controller("/docker/a1", "cpu,cpuacct"),
    { "cpu,cpuacct/cpu.cfs_quota_us": "400000\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n" },
    4,
  ],
  [
    "version 1 on a host",
    "5:cpuset:/other\n4:cpu:/job\n0::/\n",
    controller("/", "cpu") + UNIFIED,
    {
      "cpu/cpu.cfs_quota_us": "-1\n",
      "cpu/cpu.cfs_period_us": "100000\n",
      "cpu/job/cpu.cfs_quota_us": "50000\n",
      "cpu/job/cpu.cfs_period_us": "100000\n",
    },
    0.5,
  ],
])("the CPU quota of %s", (_, groups, mounts, files, cores) => {
  const system = { "/proc/self/cgroup": groups, "/proc/self/mountinfo": mounts };
  expect(cpuQuota((path) => system[path] ?? files[path.replace("/sys/fs/cgroup/", "")] ?? "")).toBe(cores);
});

test.each([
  [{}, Infinity],
  [{ SLURM_CPUS_PER_TASK: "", SLURM_CPUS_ON_NODE: "none" }, Infinity],
  [{ SLURM_CPUS_PER_TASK: "6", SLURM_CPUS_ON_NODE: "24" }, 6],
  [{ SLURM_CPUS_ON_NODE: "24" }, 24],
  [{ SLURM_CPUS_ON_NODE: "24", SLURM_STEP_TASKS_PER_NODE: "4(x2),3" }, 6],
])("Slurm's allocation with %o", (variables, cores) => {
  expect(slurmCores(variables)).toBe(cores);
});

test("the default threads follow the allocation, and --threads overrides it", async () => {
  const domain = { size: [1, 1, 1], cells: [64, 64, 64] };
  const { path } = caseOnDisk({ domain, fluid: { viscosity: 1 }, time: { steps: 1 } });
  const env = { SLURM_CPUS_PER_TASK: "1" };
  expect((await silt(["check", path], { env })).stdout).toContain("1x1x1 blocks on 1 thread");
  expect((await silt(["check", path, "--threads", "2"], { env })).stdout).toContain("1x1x2 blocks on 2 threads");
});
