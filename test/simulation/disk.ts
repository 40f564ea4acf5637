// A file system in memory that knows what has been synced. It promises what POSIX does and no more: a file's bytes
// last only after its own sync, and a name only after its folder's.
import { constants } from "node:fs";
import { basename, dirname } from "node:path";

export const MOUNT = "/simulated-disk";
export const FIRST_DESCRIPTOR = 2 ** 24;

function refuse(code) {
  throw Object.assign(new Error(`${code}: the simulated disk refuses`), { code });
}

/** Never changes `bytes`. */
function edited(bytes, { size, position, data }) {
  const result = Buffer.alloc(size);
  bytes.copy(result);
  if (data) result.set(data, position);
  return result;
}

class File {
  bytes = Buffer.alloc(0);
  synced = this.bytes;
  edits = [];
  mtimeMs = 0;

  edit(change) {
    this.bytes = edited(this.bytes, change);
    this.edits.push(change);
  }

  sync() {
    [this.synced, this.edits] = [this.bytes, []];
  }

  /** The size is one that the file has had since its sync. Of each write until then, any part may be missing. */
  losePower(random, count) {
    const kept = this.edits.slice(0, random.below(this.edits.length + 1));
    if (kept.length < this.edits.length) count("a lost write");
    this.bytes = kept.reduce((bytes, { size, position, data }) => {
      if (!data || random.chance(0.6)) return edited(bytes, { size, position, data });
      count("a torn write");
      const cut = random.below(data.length);
      if (random.chance(0.5)) return edited(bytes, { size, position: position + cut, data: data.subarray(cut) });
      return edited(bytes, { size: Math.max(bytes.length, position + cut), position, data: data.subarray(0, cut) });
    }, this.synced);
    this.sync();
  }
}

class Folder {
  entries = new Map();
  /** For each name that has changed since the sync, all that it has stood for. */
  histories = new Map();

  bind(name, node) {
    this.histories.set(name, [...(this.histories.get(name) ?? [this.entries.get(name)]), node]);
    if (node) this.entries.set(name, node);
    else this.entries.delete(name);
  }

  sync() {
    this.histories.clear();
  }

  losePower(random, count) {
    for (const [name, history] of [...this.histories]) {
      const node = random.pick(history);
      if (node !== history.at(-1)) count("a lost change of name");
      this.bind(name, node);
    }
    this.sync();
    for (const node of this.entries.values()) node.losePower(random, count);
  }
}

export class Disk {
  root = new Folder();
  opened = [];
  /** The bytes that files may still grow by. */
  room = Number.POSITIVE_INFINITY;
  /** So many of the next changes fail. */
  errors = 0;
  /** The longest that an asynchronous call takes, in milliseconds. */
  latency = 1;

  constructor(scheduler) {
    this.scheduler = scheduler;
  }

  losePower() {
    const { scheduler } = this;
    const counted = [];
    this.root.losePower(scheduler.random, (name) => counted.push(name));
    // The process that is running may be the one that has just died.
    scheduler.after(0, () => counted.map((name) => scheduler.count(name)), scheduler.outside);
  }

  find(path) {
    const names = path.slice(MOUNT.length).split("/").filter(Boolean);
    return names.reduce((node, name) => node?.entries?.get(name), this.root);
  }

  /** Comes before each change, so a fault can strike between any two. */
  change(what) {
    const { scheduler } = this;
    scheduler.count("a change on disk");
    // A process that dies within a call runs on to the end of its event, but to no effect.
    if (scheduler.current.isDead) refuse("ESRCH");
    scheduler.trace(what);
    if (this.errors === 0) return;
    this.errors--;
    scheduler.tell(`EIO at: ${what}`);
    scheduler.count("EIO");
    refuse("EIO");
  }

  requireRoom() {
    if (this.room > 0) return;
    this.scheduler.count("ENOSPC");
    refuse("ENOSPC");
  }

  existing = (path) => this.find(path) ?? refuse("ENOENT");
  at = (descriptor) => this.opened[descriptor - FIRST_DESCRIPTOR] ?? refuse("EBADF");
  bind = (path, node) => this.existing(dirname(path)).bind(basename(path), node);

  create(path, node) {
    this.change(`create ${path}`);
    this.requireRoom();
    this.bind(path, node);
  }

  statisticsOf = (node) => ({
    ino: 1,
    size: node.bytes?.length ?? 0,
    mtimeMs: node.mtimeMs,
    isDirectory: () => node instanceof Folder,
  });

  /** What Silt uses of node:fs. */
  calls = {
    existsSync: (path) => this.find(path) !== undefined,
    statSync: (path) => this.statisticsOf(this.existing(path)),
    fstatSync: (descriptor) => this.statisticsOf(this.at(descriptor).node),
    readdirSync: (path) => [...(this.existing(path).entries ?? refuse("ENOTDIR")).keys()].sort(),
    readFileSync: (path, encoding) => {
      const { bytes } = this.existing(path);
      return encoding ? bytes.toString(encoding) : Buffer.from(bytes);
    },
    readSync: (descriptor, target, offset, length, position) => {
      const part = this.at(descriptor).node.bytes.subarray(position, position + length);
      target.set(part, offset);
      return part.length;
    },
    openSync: (path, flags) => {
      const creates = typeof flags === "number" ? flags & constants.O_CREAT : /[wa]/.test(flags);
      if (flags === "wx" && this.find(path)) refuse("EEXIST");
      if (creates && !this.find(path)) this.create(path, new File());
      const node = this.existing(path);
      const descriptor = FIRST_DESCRIPTOR + this.opened.length;
      this.opened.push({ path, node, offset: flags === "a" ? node.bytes.length : 0 });
      if (flags === "w" && node.bytes.length > 0) this.calls.ftruncateSync(descriptor, 0);
      return descriptor;
    },
    closeSync: (descriptor) => {
      this.at(descriptor);
      this.opened[descriptor - FIRST_DESCRIPTOR] = undefined;
    },
    writeSync: (descriptor, source, offset, length, given) => {
      const file = this.at(descriptor);
      const position = given ?? file.offset;
      this.change(`write ${length} bytes at ${position} of ${file.path}`);
      const before = file.node.bytes.length;
      if (position >= before) this.requireRoom();
      const taken = Math.min(length, Math.max(before, position) - position + this.room);
      const size = Math.max(before, position + taken);
      this.room = Math.max(0, this.room - (size - before));
      file.node.edit({ size, position, data: Buffer.from(source.subarray(offset, offset + taken)) });
      if (given === null) file.offset += taken;
      return taken;
    },
    ftruncateSync: (descriptor, size) => {
      this.change(`truncate ${this.at(descriptor).path} to ${size}`);
      this.at(descriptor).node.edit({ size });
    },
    fsyncSync: (descriptor) => {
      this.change(`sync ${this.at(descriptor).path}`);
      this.at(descriptor).node.sync();
    },
    writeFileSync: (path, content, { flag = "w" } = {}) => {
      const [descriptor, bytes] = [this.calls.openSync(path, flag), Buffer.from(content)];
      for (let done = 0; done < bytes.length; )
        done += this.calls.writeSync(descriptor, bytes, done, bytes.length - done, null);
      this.calls.closeSync(descriptor);
    },
    copyFileSync: (source, target) => this.calls.writeFileSync(target, this.existing(source).bytes),
    utimesSync: (path) => {
      if (this.scheduler.current.isDead) refuse("ESRCH");
      this.existing(path).mtimeMs = this.scheduler.now;
    },
    /** Always recursive. Returns the first folder that it made. */
    mkdirSync: (path) => {
      if (this.find(path)) return undefined;
      const first = this.calls.mkdirSync(dirname(path));
      this.create(path, new Folder());
      return first ?? path;
    },
    renameSync: (source, target) => {
      this.change(`rename ${source} to ${target}`);
      if (this.find(target)?.entries?.size > 0) refuse("ENOTEMPTY");
      this.bind(target, this.existing(source));
      this.bind(source, undefined);
    },
    rmdirSync: (path) => {
      if (this.existing(path).entries.size > 0) refuse("ENOTEMPTY");
      this.calls.rmSync(path);
    },
    /** Always recursive and forced. */
    rmSync: (path) => {
      if (!this.find(path)) return;
      this.change(`remove ${path}`);
      this.bind(path, undefined);
    },
  };

  /** As node:fs/promises has it. Each call takes effect when it ends, which may be after a later one. */
  async open(path, flags) {
    const { scheduler, calls } = this;
    const later = (call) =>
      new Promise((resolve) => scheduler.after(scheduler.random.scale(0.01, this.latency), resolve)).then(call);
    const descriptor = await later(() => calls.openSync(path, flags));
    let closing = null;
    return {
      read: (...range) => later(() => ({ bytesRead: calls.readSync(descriptor, ...range) })),
      write: (...range) => later(() => ({ bytesWritten: calls.writeSync(descriptor, ...range) })),
      stat: () => later(() => calls.fstatSync(descriptor)),
      sync: () => later(() => calls.fsyncSync(descriptor)),
      close: () => (closing ??= later(() => calls.closeSync(descriptor))),
    };
  }
}
