import type { Logger } from "pino";

export interface Loop {
  /** Starts the next round now, or straight after the running one. */
  readonly wake: () => void;
  /** Waits for the running round. */
  readonly stop: () => Promise<void>;
}

/** Runs `round` now and then at intervals, never two at once. A round that returns true has left work for another. */
export function startLoop(name: string, log: Logger, intervalMs: number, round: () => Promise<unknown>): Loop {
  let stopped = false;
  let woken = false;
  let endPause = (): void => {};

  const finished = (async () => {
    while (!stopped) {
      woken = false;
      let more = false;
      try {
        more = (await round()) === true;
      } catch (err) {
        log.error({ err }, `${name} failed and will be tried again`);
      }
      if (stopped) return;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, more || woken ? 0 : intervalMs);
        endPause = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  })();

  return {
    wake() {
      woken = true;
      endPause();
    },
    stop() {
      stopped = true;
      endPause();
      return finished;
    },
  };
}
