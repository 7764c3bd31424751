/** All that a command knows of the process that it runs in. */
export interface Host {
  /** Relative paths start here. */
  readonly directory: string;
  out(text: string): void;
  err(text: string): void;
  /** Resolves once all output has left the process. A solve blocks, so output still queued would wait for its end. */
  flush(): Promise<void>;
  /** Whether `err` writes to a terminal. */
  readonly terminal: boolean;
  readonly environment?: Readonly<Record<string, string | undefined>>;
  /** Until `release`, the first Ctrl-C aborts `signal` in place of ending the process. */
  catchInterrupt?(): { readonly signal: AbortSignal; release(): void };
  /** Runs `alm` with these words on a host that can catch Ctrl-C, where this one cannot. Returns the exit code. */
  runInterruptibly?(words: readonly string[]): Promise<number>;
}
