import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const RELEASES = { bullseye: '7.4', bookworm: '8.2', trixie: '8.4' };
const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';
const PACKAGES = `cli amqp apcu ast bcmath bz2 curl dba ds enchant excimer gd gearman gmp gnupg igbinary imagick imap interbase intl
  ldap luasandbox mailparse maxminddb mbstring mcrypt memcache memcached mongodb msgpack mysql oauth odbc opcache pcov pgsql pspell
  readline redis rrd snmp soap solr sqlite3 ssh2 stomp sybase tidy uopz uploadprogress uuid wikidiff2 xdebug xml xmlrpc yaml zip
  zmq`.split(/\s+/);
const ZEND_EXTENSIONS = new Set(['opcache', 'xdebug']);
/** Others link against these. */
const LOADED_FIRST = ['mysqlnd', 'pdo', 'xml', 'dom', 'igbinary', 'msgpack', 'mbstring', 'sockets'];

/** PHP of three Debian releases, unpacked with its own libraries. Nothing is installed on the system. */
export function debianBuilds(folder) {
  return Object.entries(RELEASES).map(([release, version]) => ({
    name: `debian-${release}-php-${version}`,
    family: 'debian',
    run: (script) => runPhp(unpack(join(folder, release), release, version), version, script),
  }));
}

function output(command, ...args) {
  return execFileSync(command, args, { encoding: 'utf8', maxBuffer: Infinity, stdio: 'pipe' });
}

function unpack(folder, release, version) {
  const [archives, root] = [join(folder, 'archives'), join(folder, 'root')];
  for (const name of ['archives/partial', 'lists/partial', 'root']) mkdirSync(join(folder, name), { recursive: true });
  const [mirror] = output('apt-get', 'indextargets', '--format', '$(REPO_URI)', 'Label: Debian').split('\n');
  if (!mirror) throw new Error('No Debian mirror is known. Run this on Debian, after `apt-get update`.');
  writeFileSync(join(folder, 'sources.list'), `deb [signed-by=${KEYRING}] ${mirror} ${release} main\n`);
  writeFileSync(join(folder, 'status'), '');
  const options = [
    `Dir::Etc::SourceList=${folder}/sources.list`, 'Dir::Etc::SourceParts=-', `Dir::State::Lists=${folder}/lists`,
    `Dir::State::Status=${folder}/status`, `Dir::State::Extended_States=${folder}/extended_states`, `Dir::Cache=${folder}`,
  ].flatMap((option) => ['-o', option]);

  output('apt-get', ...options, '--error-on=any', 'update');
  const offered = new Set(output('apt-cache', ...options, 'pkgnames', 'php').split('\n'));
  const packages = PACKAGES.flatMap((name) => [`php${version}-${name}`, `php-${name}`].find((each) => offered.has(each)) ?? []);
  output('apt-get', ...options, 'install', '--download-only', '--no-install-recommends', '--yes', ...packages);
  for (const file of readdirSync(archives)) if (file.endsWith('.deb')) output('dpkg-deb', '--extract', join(archives, file), root);
  return root;
}

function runPhp(root, version, script) {
  const find = (path) => output('find', root, '-path', path, '-xtype', 'f').trim().split('\n');
  const [linker] = find('*/*-linux-gnu/ld-linux*');
  const platform = basename(dirname(linker));
  const libraries = [`lib/${platform}`, `usr/lib/${platform}`, 'usr/lib'].map((path) => join(root, path));
  const rank = (file) => (LOADED_FIRST.indexOf(basename(file, '.so')) + 1) || LOADED_FIRST.length + 1;
  const extensions = find('*/usr/lib/php/2*.so').sort().sort((a, b) => rank(a) - rank(b))
    .flatMap((file) => ['-d', `${ZEND_EXTENSIONS.has(basename(file, '.so')) ? 'zend_extension' : 'extension'}=${file}`]);
  const php = join(root, `usr/bin/php${version}`);
  // An extension that fails to load prints a warning, which spoils the JSON and so stops the run.
  return output(linker, '--library-path', libraries.join(':'), php, '-n', ...extensions, script);
}
