import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { writeFiles } from '../support/folders.js';

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));
const { name, version } = JSON.parse(fs.readFileSync(beside('../../package.json'), 'utf8'));
const VSIX = process.env.LOADSTONE_VSIX ?? beside(`../../${name}-${version}.vsix`);

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'window.dialogStyle': 'custom',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'security.workspace.trust.startupPrompt': 'never',
  'json.schemaDownload.enable': false,
  'php.validate.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'explorer.compactFolders': false,
};

/** Installs VS Code if need be, outside the checkout, and gives its folder. */
export function installVscode() {
  const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache');
  const folder = process.env.VSCODE_FOLDER ?? path.join(cache, 'loadstone-editor-tests', process.env.CODE_SERVER_VERSION ?? 'default');
  execFileSync('bash', [beside('install-vscode.sh'), folder], { stdio: ['ignore', 'ignore', 'inherit'] });
  return folder;
}

/** Starts VS Code on a loopback port, with a fresh profile in `home` and the packaged extension installed. */
export async function startCodeServer(home, { settings, isRestricted }) {
  writeFiles(home, { 'data/User/settings.json': JSON.stringify({ ...SETTINGS, ...settings }) });
  const program = path.join(installVscode(), 'bin/code-server');
  const profile = ['--config', '/dev/null', '--user-data-dir', `${home}/data`, '--extensions-dir', `${home}/extensions`];
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: '{}' };
  execFileSync(program, [...profile, '--install-extension', VSIX], { env });

  const log = path.join(home, 'server.log');
  const out = fs.openSync(log, 'w');
  const flags = ['--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-telemetry', '--disable-update-check', '--disable-proxy',
    '--disable-getting-started-override', ...(isRestricted ? [] : ['--disable-workspace-trust'])];
  // In its own process group, so that one signal also ends the extension host and the watcher.
  const server = spawn(program, [...profile, ...flags], { env, detached: true, stdio: ['ignore', out, out] });
  const stop = () => {
    process.off('exit', stop);
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
  };
  process.once('exit', stop);
  server.unref();
  const address = await until(`VS Code to start (see ${log})`,
    () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(fs.readFileSync(log, 'utf8'))?.[1]);
  return { address, stop };
}

export async function until(what, test, milliseconds = 60_000) {
  for (const end = Date.now() + milliseconds; Date.now() < end; await sleep(100)) {
    const value = await test();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}
