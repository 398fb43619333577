import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';

const SAMPLE_MS = 50;

export function percentile(values, share) {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
}

export const median = (values) => percentile(values, 0.5);

export async function inScratchFolder(use) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'loadstone-bench-'));
  try {
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Starts a program with its caches in `home`, and follows its memory (in MB) and its CPU time (in ms) through /proc. */
export function start([program, ...args], cwd, home, stderr = 'ignore') {
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  const child = spawn(program, args, { cwd, env, stdio: ['pipe', 'pipe', stderr] });
  const started = performance.now();
  const usage = { memory: 0, peak: 0, cpu: 0 };
  const sampler = setInterval(() => {
    const status = proc(child.pid, 'status');
    const megabytes = (field) => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0) / 1024;
    const [user = 0, system = 0] = proc(child.pid, 'stat').split(') ').at(-1).split(' ').slice(11, 13).map(Number);
    Object.assign(usage, { memory: megabytes('VmRSS'), peak: Math.max(usage.peak, megabytes('VmHWM')), cpu: (user + system) * 10 });
  }, SAMPLE_MS);
  const exited = once(child, 'exit').finally(() => clearInterval(sampler));
  return { child, usage, exited, elapsed: () => performance.now() - started };
}

/** Runs a program to its end. Exit status 1 stands for findings. */
export async function run(command, cwd, home) {
  const { child, usage, exited, elapsed } = start(command, cwd, home, 'pipe');
  const [[status, signal], output, errors] = await Promise.all([exited, text(child.stdout), text(child.stderr)]);
  if (signal || status > 1) throw new Error(`${command.join(' ')} ended with ${signal ?? status}\n${errors}`);
  return { time: elapsed(), peak: usage.peak, output };
}

function proc(pid, name) {
  try {
    return fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}
