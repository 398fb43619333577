import { parentPort, Worker } from 'node:worker_threads';
import { toNative } from './paths.ts';

interface Thread<Result> {
  worker: Worker;
  /** A thread answers in the order in which it was asked. */
  waiting: { resolve(result: Result): void; reject(error: Error): void }[];
}

/** Threads that each run `serve`. Jobs and results are plain data. */
export class WorkerPool<Job, Result> {
  private readonly threads = new Set<Thread<Result>>();

  constructor(script: string, count: number) {
    for (let started = 0; started < count; started++) this.start(script);
  }

  /** How many jobs the least busy thread has; infinite once every thread has stopped. */
  get backlog(): number {
    return this.leastBusy()?.waiting.length ?? Infinity;
  }

  /** Rejects if the thread stops first. */
  run(job: Job): Promise<Result> {
    return new Promise((resolve, reject) => {
      const thread = this.leastBusy();
      if (!thread) throw new Error('no thread is left');
      thread.worker.postMessage(job);
      thread.waiting.push({ resolve, reject });
    });
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map(({ worker }) => worker.terminate()));
  }

  private leastBusy(): Thread<Result> | undefined {
    return [...this.threads].sort((a, b) => a.waiting.length - b.waiting.length)[0];
  }

  private start(script: string): void {
    // About the main thread's stack, so that deeply nested input ends the same way in both.
    const worker = new Worker(toNative(script), { resourceLimits: { stackSizeMb: 1.15, maxYoungGenerationSizeMb: 24 } });
    const thread: Thread<Result> = { worker, waiting: [] };
    const stop = (error: Error): void => {
      this.threads.delete(thread);
      for (const { reject } of thread.waiting.splice(0)) reject(error);
    };
    worker.on('message', (result: Result) => thread.waiting.shift()?.resolve(result));
    worker.on('error', stop);
    worker.on('exit', (code) => stop(new Error(`it exited with status ${code}`)));
    this.threads.add(thread);
  }
}

/** Answers a `WorkerPool`'s jobs in this thread. */
export function serve<Job>(work: (job: Job) => unknown): void {
  parentPort?.on('message', (job: Job) => parentPort?.postMessage(work(job)));
}
