// What a pool and its workers say to each other. A span's replicates may be any things that are numbered from 1.
import type { Span } from '../spans.js';

/** Where a worker's process stood still. Without a `call`, that was in seatrial's own code. */
export interface Hang {
  readonly scenario: number;
  readonly replicate: number;
  /** A checksum of the function's identity, and which of the replicate's calls of it this was, from 1. */
  readonly call?: readonly [identity: number, ordinal: number];
}

export interface Task<Details> extends Span {
  readonly details: Details;
  /** Calls that hung at earlier tries, and are now to fail without being made. */
  readonly hangs?: readonly Hang[];
}

export interface Done<Value> extends Span {
  readonly value: Value;
  readonly milliseconds: number;
}

/** What a work's script exports. */
export interface WorkScript<Details, Value> {
  /** Calls `begin` before each replicate, if there can be several. An InputError stops the whole pool. */
  readonly default: (task: Task<Details>, begin: (replicate: number) => void) => Value | Promise<Value>;
  /** Memory that a thread may hand over without a copy. */
  readonly buffersOf?: (value: Value) => ArrayBuffer[];
}

export interface Work<Details, Value> {
  readonly script: URL;
  /** For users' code. Slower to start and to answer than threads, but nothing in one can take the command down. */
  readonly inProcesses: boolean;
  /** The result of one replicate that no worker could finish. */
  readonly lost: (task: Task<Details>, reason: string) => Value;
  /** Throws if a new worker would not run what the others did. */
  readonly checkRestart?: () => void;
}

export type WorkerMessage<Value> = 'ready' | Done<Value> | { readonly refusal: string };

/** On which a worker's process tells of a Hang. */
export const HANG_DESCRIPTOR = 4;
