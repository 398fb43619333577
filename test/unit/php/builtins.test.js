import assert from 'node:assert/strict';
import { lifetimes } from '../../../server/scripts/builtins/lifetimes.mjs';
import {
  builtin, builtinNames, callbackParameters, formatVersion, NEWEST_PHP, OLDEST_PHP, PHP_VERSIONS, referenceParameters,
} from '../../../server/src/php/builtins/builtins.ts';

const range = (lowest, highest = lowest) => ({ lowest, highest });
const ANY = range(OLDEST_PHP, NEWEST_PHP);
const MODERN = range(800, NEWEST_PHP);
const unknown = (kind, names, versions) => names.split(/\s+/).filter((name) => !builtin(kind, name, versions));

describe('built-in names', () => {
  it('ignores letter case as PHP does, and gives the canonical spelling', () => {
    assert.deepEqual(builtin('function', 'StrLen', MODERN), {
      name: 'strlen', extension: 'Core', since: 506, until: 805, always: true, byPrefix: false,
    });
    assert.equal(builtin('class', 'random\\randomizer', MODERN).name, 'Random\\Randomizer');
    assert.equal(builtin('constant', 'AST\\AST_ARRAY', MODERN).name, 'ast\\AST_ARRAY');
    assert.equal(builtin('constant', 'php_eol', MODERN), undefined);
  });

  it('keeps kinds and namespaces apart', () => {
    assert.equal(builtin('class', 'strlen', ANY), undefined);
    assert.equal(builtin('class', 'App\\Exception', ANY), undefined);
  });

  for (const [kind, name, since, until] of [
    ['function', 'ereg', 506, 506], ['function', 'mysql_connect', 506, 506], ['function', 'call_user_method', 506, 506],
    ['function', 'each', 506, 704], ['function', 'random_int', 700, 805], ['class', 'Throwable', 700, 805],
    ['function', 'is_countable', 703, 805], ['function', 'str_contains', 800, 805], ['class', 'PgSql\\Result', 801, 805],
    ['class', 'Random\\Randomizer', 802, 805], ['function', 'json_validate', 803, 805], ['class', 'RoundingMode', 804, 805],
    ['class', 'Pdo\\Pgsql', 804, 805], ['function', 'array_first', 805, 805], ['class', 'Uri\\Rfc3986\\Uri', 805, 805],
    ['function', 'mt_rand', 506, 805], ['function', 'ftok', 506, 805], ['function', 'imagettftext', 506, 805],
    ['constant', 'PHP_OS_FAMILY', 702, 805],
  ]) {
    it(`has ${name} from ${formatVersion(since)} to ${formatVersion(until)}`, () => {
      const having = PHP_VERSIONS.filter((version) => builtin(kind, name, range(version)));
      assert.deepEqual(having, PHP_VERSIONS.filter((version) => version >= since && version <= until));
      assert.equal(builtin(kind, name, ANY).name, name);
    });
  }

  it('knows common extensions, SAPIs and Windows in every version', () => {
    for (const version of PHP_VERSIONS) {
      assert.deepEqual(unknown('class', `Redis Memcached Imagick mysqli NumberFormatter ZipArchive SoapClient
        MongoDB\\Driver\\Manager COM Swoole\\Http\\Server`, range(version)), []);
      assert.deepEqual(unknown('function', `apcu_fetch curl_init imagecreate pg_connect ldap_connect gmp_add pcntl_fork imap_open
        fastcgi_finish_request getallheaders oci_connect sqlsrv_connect`, range(version)), []);
    }
  });

  it('goes by prefix only where the full list is not known', () => {
    assert.equal(builtin('function', 'OCI_Connect', MODERN).byPrefix, true);
    assert.equal(builtin('function', 'mssql_query', MODERN), undefined);
    for (const name of ['curl_innit', 'mysql_conect', 'pg_conect', 'apache_mod_loaded', 'com_install', 'oc', '']) {
      assert.equal(builtin('function', name, ANY), undefined, name);
    }
  });

  it('leaves out what the WebAssembly builds add', () => {
    assert.deepEqual(builtinNames('function', ANY).filter((name) => /wasm|_to_js/.test(name)), []);
  });

  it('says `always` only of names that no build lacks', () => {
    for (const name of ['curl_init', 'mb_strlen', 'ctype_alpha', 'fnmatch', 'ftok', 'dl', 'sapi_windows_cp_get']) {
      assert.equal(builtin('function', name, MODERN).always, false, name);
    }
    assert.equal(builtin('constant', 'STDIN', MODERN).always, false);
    assert.equal(builtin('function', 'json_encode', range(704, 805)).always, false);
    assert.equal(builtin('function', 'json_encode', MODERN).always, true);
    assert.equal(builtin('function', 'json_validate', ANY).always, true);
  });

  it('lists whole names of the range', () => {
    const names = builtinNames('function', MODERN);
    assert.ok(names.includes('array_find') && !names.includes('each'));
    assert.deepEqual(names.filter((name) => !/^[\w\\]+$/.test(name)), []);
  });

  it('knows by-reference parameters', () => {
    assert.deepEqual(referenceParameters('PREG_MATCH'), { positions: [2], names: ['matches'] });
    assert.deepEqual(referenceParameters('sscanf'), { positions: [2], names: ['vars'], variadicFrom: 2 });
    assert.deepEqual(referenceParameters('ereg').positions, [2]);
    assert.equal(referenceParameters('strlen'), undefined);
    assert.equal(referenceParameters('constructor'), undefined);
  });

  it('knows callback parameters', () => {
    assert.deepEqual(['Array_Map', 'usort', 'ob_start', 'strlen'].map(callbackParameters), [[0], [1], [0], undefined]);
  });
});

describe('versions of a name, from the builds that have it', () => {
  const build = (family, version, functions) => ({ family, version, extensions: functions ? { gd: { function: functions } } : {} });
  const versions = (...builds) => {
    const { since, until, conditional } = lifetimes('function', builds).get('f');
    return [since, until, conditional];
  };

  it('ends where a build has the extension without the name', () => {
    assert.deepEqual(versions(build('a', 700, []), build('a', 701, ['f']), build('a', 702, [])), [701, 701, false]);
  });

  it('does not end where a build lacks the extension', () => {
    assert.deepEqual(versions(build('a', 700), build('a', 701, ['f']), build('a', 702)), [506, 805, false]);
  });

  it('counts the versions between two builds as having it', () => {
    assert.deepEqual(versions(build('a', 704, []), build('a', 802, ['f']), build('a', 804, [])), [800, 803, false]);
  });

  it('does not listen to builds that are configured without it', () => {
    assert.deepEqual(versions(build('a', 802, ['f']), build('b', 802, []), build('b', 805, [])), [506, 805, true]);
  });
});
