import { fork } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';

/** The API and one worker, which can be started again on new code. */
export class Service {
  #children = [];
  #restarted = Promise.resolve();

  constructor(instance, environment, say) {
    Object.assign(this, { instance, environment, say });
  }

  /** Resolves when no restart is under way. */
  get settled() {
    return this.#restarted;
  }

  /** Tells whether both came up. One that did not waits for the next change. */
  restart() {
    this.#restarted = this.#restarted.then(async () => {
      await Promise.all(this.#children.splice(0).map(stop));
      const started = await Promise.all(['api', 'worker'].map((role) => this.#start(role)));
      return started.every(Boolean);
    });
    return this.#restarted;
  }

  #start(role) {
    const child = fork('bin/almagest.js', [role], {
      env: { ...process.env, ...this.environment },
      // Away from the terminal's Ctrl-C, so that it is stopped before the servers that it uses.
      detached: true,
    });
    this.instance.adopt(child.pid, 'SIGTERM');
    this.#children.push(child);
    return new Promise((resolve) => {
      child.once('message', () => resolve(true));
      child.once('exit', () => {
        if (!child.killed && !this.instance.released)
          this.say(`The ${role} process ended. It starts again with the next change.`);
        resolve(false);
      });
    });
  }
}

async function stop(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, 'exit');
}
