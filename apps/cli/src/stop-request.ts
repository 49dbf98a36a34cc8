/** Resolves on Ctrl-C or the like. Later signals are ignored: npm repeats the terminal's. */
export function stopRequest(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
    // The child of `almagest start` does not outlive it.
    process.on('disconnect', resolve);
  });
}
