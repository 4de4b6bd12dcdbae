/** One Ctrl-C can arrive several times: from the terminal, from npm and from the launcher. */
const ECHO_MS = 1000;
const INTERRUPTED = 130;

let firstAt: number | undefined;

/** The first Ctrl-C aborts the signal. A later one ends the process, for a user who will not wait. */
export function watchForInterrupt(): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  function interrupt(): void {
    if (firstAt === undefined) {
      firstAt = performance.now();
      controller.abort();
    } else if (performance.now() - firstAt > ECHO_MS) {
      process.exit(INTERRUPTED);
    }
  }
  process.on('SIGINT', interrupt);
  // After an interrupt the listener stays, or an echo would end the process while it prints.
  return { signal: controller.signal, release: () => controller.signal.aborted || process.off('SIGINT', interrupt) };
}
