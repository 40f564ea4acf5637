import { availableParallelism } from "node:os";
import { posix } from "node:path";
import { systemFile } from "../../output/folder/files.js";

type Read = (path: string) => string;

/** The cores that this process may keep busy: by its affinity, its container's CPU quota and Slurm's allocation. */
export function usableCores(): number {
  // Rounding down is what Node.js 22 does with a quota, so the default layout is the same on every release.
  return Math.max(1, Math.floor(Math.min(availableParallelism(), cpuQuota(systemFile), slurmCores(process.env))));
}

/** In cores; infinite outside a job. Slurm need not bind a task to its cores, so the affinity may be the whole node's. */
export function slurmCores(variables: NodeJS.ProcessEnv): number {
  const count = (name: string): number => Number.parseInt(variables[name] ?? "", 10);
  // The tasks that srun starts on a node share its cores. Its list, such as 4(x2),3, has the most first.
  const share = count("SLURM_CPUS_ON_NODE") / (count("SLURM_STEP_TASKS_PER_NODE") || 1);
  return [count("SLURM_CPUS_PER_TASK"), share].find((cores) => cores > 0) ?? Infinity;
}

/** The tightest quota of this process's control group and those above it, in cores; infinite if there is none. */
export function cpuQuota(read: Read): number {
  const quotas = cpuGroupFolders(read).map((folder) => {
    // Version 2 has both numbers in one file, with "max" for no quota. Version 1 has two files, and -1.
    const text =
      read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
    const [quota, period] = text.split(/\s+/).map(Number);
    return quota / period;
  });
  return Math.min(...quotas.filter((cores) => cores > 0));
}

function cpuGroupFolders(read: Read): string[] {
  const groups = read("/proc/self/cgroup");
  // Each line is: id, parent, device, root, mount point, options … - type, source, options.
  const mounts = read("/proc/self/mountinfo").matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - cgroup(2?) \S+ (\S+)$/gm);
  return [...mounts].flatMap(([, root, mountPoint, isUnified, options]) => {
    if (!isUnified && !options.split(",").includes("cpu")) return [];
    const group = (isUnified ? /^0::(.*)$/m : /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)$/m).exec(groups)?.[1] ?? root;
    // A container may see only its own group, mounted as the top.
    const below = posix.relative(root, group);
    const names = below === "" || below.startsWith("..") ? [] : below.split("/");
    return [mountPoint, ...names.map((_, last) => posix.join(mountPoint, ...names.slice(0, last + 1)))];
  });
}
