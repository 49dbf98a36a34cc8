/**
 * Keeps the sources of several tables open at once, so that all are checked before any is loaded,
 * and none is read twice.
 */
export class OpenSources {
  private readonly closers: (() => Promise<unknown>)[] = [];

  /** `open` lends a value for as long as its callback runs. This keeps that callback waiting until `close`. */
  hold<Value>(open: (use: (value: Value) => Promise<void>) => Promise<unknown>): Promise<Value> {
    return new Promise((resolve, reject) => {
      const closed = open(
        (value) =>
          new Promise((release) => {
            this.closers.push(() => {
              release();
              return closed;
            });
            resolve(value);
          }),
      ).catch(reject);
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.closers.splice(0).map((close) => close()));
  }
}
