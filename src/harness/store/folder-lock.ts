import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { accessing } from '../../data/read-text.js';
import { InputError } from '../../settings/input-error.js';
import { filesIn, startOfFile } from '../output/folder-content.js';
import { removeLock } from '../output/owned-files.js';

const PREFIX = 'lock-';
const BEAT_SECONDS = 5;
const SILENT_SECONDS = 120;

const holderSchema = z.object({
  host: z.string(),
  process: z.int().min(1),
  /** On Linux: the boot and the container within which the process id means something, and when it started. */
  system: z.string().optional(),
  started: z.string().optional(),
});
type Holder = z.infer<typeof holderSchema>;

export class FolderInUse extends InputError {}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Undefined for a process that has ended, or that cannot be seen. */
function startOf(id: number): string | undefined {
  const fields = attempt(() => readFileSync(`/proc/${id}/stat`, 'utf8').split(') ').at(-1)?.split(' '));
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}

function thisProcess(): Holder {
  const system = attempt(
    () => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim() + readlinkSync('/proc/self/ns/pid'),
  );
  return { host: hostname(), process: process.pid, system, started: startOf(process.pid) };
}

/** Undefined where only the heartbeat can tell: on another host, or if the id may have been used again. */
function isAlive(holder: Holder | undefined, own: Holder): boolean | undefined {
  if (holder?.host !== own.host || holder.system !== own.system) return undefined;
  try {
    // Signal 0 only asks.
    process.kill(holder.process, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const started = startOf(holder.process);
  return started === undefined ? undefined : started === holder.started;
}

function holderIn(side: string, name: string): Holder | undefined {
  return attempt(() => holderSchema.parse(JSON.parse(startOfFile(side, name) ?? '')));
}

/** By its content or, since a kill or a full disk can leave it empty, by the very form of its name. */
function isLock(side: string, name: string): boolean {
  if (!name.startsWith(PREFIX)) return false;
  if (holderIn(side, name)) return true;
  return (
    /^lock-[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(name) && !attempt(() => startOfFile(side, name))
  );
}

/**
 * Keeps other runs out of a folder. Each run writes its own file and then looks for others, which needs no
 * atomic call from a shared file system. It rewrites the file as a heartbeat, so all times are the server's.
 */
export class FolderLock {
  private readonly file: string;
  private readonly text: string;
  private readonly timer: NodeJS.Timeout;
  private lastBeat = performance.now();

  /** `force` takes over from a run that cannot be shown to be alive. */
  constructor(
    private readonly folder: string,
    side: string,
    force: boolean,
  ) {
    const own = thisProcess();
    this.file = join(side, PREFIX + randomUUID());
    this.text = JSON.stringify(own);
    try {
      const now = accessing(side, () => {
        writeFileSync(this.file, this.text, { flag: 'wx' });
        return statSync(this.file).mtimeMs;
      });
      const others = filesIn(side)
        .filter((name) => isLock(side, name))
        .map((name) => join(side, name))
        .filter((file) => file !== this.file);
      for (const file of others) this.refuseIfLive(file, own, now, force);
      for (const file of others) removeLock(file);
    } catch (error) {
      removeLock(this.file);
      throw error;
    }
    this.timer = setInterval(() => {
      attempt(this.beat);
    }, 1000 * BEAT_SECONDS).unref();
  }

  /** For long stretches in which no timer can fire. It is cheap to call often. */
  readonly beat = (): void => {
    if (performance.now() - this.lastBeat > 500 * BEAT_SECONDS) this.confirm();
  };

  /** Throws if another run has taken the folder. */
  confirm(): void {
    accessing(this.folder, () => {
      try {
        writeFileSync(this.file, this.text, { flag: 'r+' });
      } catch (error) {
        const isGone = (error as NodeJS.ErrnoException).code === 'ENOENT';
        throw isGone ? new Error('another run has taken this folder over') : error;
      }
    });
    this.lastBeat = performance.now();
  }

  release(): void {
    clearInterval(this.timer);
    removeLock(this.file);
  }

  private refuseIfLive(file: string, own: Holder, now: number, force: boolean): void {
    const holder = holderIn(dirname(file), basename(file));
    const silence = (now - (attempt(() => statSync(file).mtimeMs) ?? 0)) / 1000;
    const known = isAlive(holder, own);
    if (!(known ?? (!force && silence < SILENT_SECONDS))) return;
    const writer = holder ? `process ${holder.process} on ${holder.host}` : 'another run';
    const remedy = known
      ? 'Stop it, or choose another folder with --out.'
      : `If that has stopped, try again in ${Math.ceil(SILENT_SECONDS - silence)} seconds, or remove ${file}.`;
    throw new FolderInUse(`${this.folder} is being written by ${writer}. ${remedy}`);
  }
}
