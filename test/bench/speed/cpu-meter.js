// For `node --import`: leaves the CPU time of all of the process's threads, in microseconds, in $HOME/cpu.
import fs from 'node:fs';
import path from 'node:path';

process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  fs.writeFileSync(path.join(process.env.HOME, 'cpu'), String(user + system));
});
