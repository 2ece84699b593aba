/** The places in the memory that a worker's process shares with its watchdog. */
export const SLOT = {
  /** Rises at every change. */
  step: 0,
  scenario: 1,
  replicate: 2,
  identity: 3,
  /** 0 outside users' code. */
  ordinal: 4,
  /** Seconds beyond the limit, or -1 between tasks. */
  grace: 5,
} as const;

export interface Watched {
  readonly slots: Float64Array;
  readonly seconds: number;
  /** The id of the command's process. */
  readonly parent: number;
}
