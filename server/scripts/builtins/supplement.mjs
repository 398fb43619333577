// Names that none of the reflected builds has. `NAME*` stands for every name that begins so.
// Short everyday names (`Event`, `Pool`, `go`) are left out: a missing one is far more often the project's own.

const SAPIS = [
  {
    extension: 'apache',
    function: `apache_child_terminate apache_get_modules apache_get_version apache_getenv apache_lookup_uri apache_note
      apache_request_headers apache_reset_timeout apache_response_headers apache_setenv getallheaders virtual`,
  },
  { extension: 'fpm', function: 'fastcgi_finish_request' },
  { extension: 'fpm', since: 703, function: 'fpm_get_status' },
  { extension: 'frankenphp', since: 802, function: 'frankenphp_* headers_send mercure_publish', constant: 'FRANKENPHP_*' },
  { extension: 'litespeed', function: 'litespeed_finish_request litespeed_request_headers litespeed_response_headers' },
  { extension: 'phpdbg', function: 'phpdbg_*', constant: 'PHPDBG_*' },
];

/** Other operating systems and build options. */
const OTHER_BUILDS = [
  { extension: 'Core', constant: 'PHP_WINDOWS_* __COMPILER_HALT_OFFSET__' },
  { extension: 'Core', function: 'zend_thread_id' },
  { extension: 'Core', since: 805, constant: 'PHP_BUILD_PROVIDER' },
  { extension: 'standard', since: 701, function: 'sapi_windows_*' },
  {
    extension: 'com_dotnet',
    class: 'com COMPersistHelper com_exception com_safearray_proxy dotnet variant',
    function: `com_create_guid com_event_sink com_get_active_object com_load_typelib com_message_pump com_print_typeinfo
      variant_abs variant_add variant_and variant_cast variant_cat variant_cmp variant_date_from_timestamp
      variant_date_to_timestamp variant_div variant_eqv variant_fix variant_get_type variant_idiv variant_imp variant_int
      variant_mod variant_mul variant_neg variant_not variant_or variant_pow variant_round variant_set variant_set_type
      variant_sub variant_xor`,
    constant: 'CLSCTX_* CP_ACP CP_UTF8 DISP_E_* MK_E_UNAVAILABLE VARCMP_* VT_*',
  },
  { extension: 'gd', function: 'imagegrabscreen imagegrabwindow' },
  { extension: 'ldap', function: 'ldap_8859_to_t61 ldap_t61_to_8859' },
  { extension: 'ldap', since: 803, function: 'ldap_connect_wallet' },
  { extension: 'libxml', since: 804, constant: 'LIBXML_NO_XXE' },
  { extension: 'openssl', constant: 'OPENSSL_ALGO_DSS1 OPENSSL_ALGO_MD2' },
  { extension: 'pcntl', since: 801, function: 'pcntl_rfork' },
  { extension: 'pcntl', since: 802, function: 'pcntl_forkx' },
  { extension: 'pcntl', since: 804, function: 'pcntl_getqos_class pcntl_setqos_class' },
  { extension: 'session', constant: 'SID' },
  { extension: 'sockets', since: 703, function: 'socket_wsaprotocol_info_*' },
  { extension: 'sodium', since: 804, function: 'sodium_crypto_aead_aegis*', constant: 'SODIUM_CRYPTO_AEAD_AEGIS*' },
];

/** Newer than the newest build that has the extension, or than its library. */
const NEWER = [
  {
    extension: 'curl',
    since: 805,
    constant: `CURLFOLLOW_* CURLINFO_CONN_ID CURLINFO_HTTPAUTH_USED CURLINFO_PROXYAUTH_USED CURLINFO_QUEUE_TIME_T
      CURLINFO_USED_PROXY CURLOPT_SSL_SIGNATURE_ALGORITHMS`,
  },
  { extension: 'enchant', since: 805, function: 'enchant_dict_remove enchant_dict_remove_from_session' },
  { extension: 'pgsql', since: 805, function: 'pg_close_stmt pg_service' },
  { extension: 'posix', since: 805, constant: 'POSIX_SC_OPEN_MAX' },
  { extension: 'sockets', since: 805, constant: 'AF_PACKET ETH_P_* IPPROTO_ICMP IPPROTO_ICMPV6 SHUT_RD SHUT_RDWR SHUT_WR SO_BUSY_POLL' },
  {
    extension: 'mongodb',
    class: `MongoDB\\BSON\\VectorType MongoDB\\Driver\\BulkWriteCommand MongoDB\\Driver\\BulkWriteCommandResult
      MongoDB\\Driver\\Exception\\BulkWriteCommandException`,
  },
];

/** Older than the oldest build that has the extension. */
const OLDER = [
  { extension: 'gd', until: 506, function: 'imageps*' },
  { extension: 'intl', until: 506, function: 'datefmt_set_timezone_id' },
  { extension: 'mcrypt', until: 506, function: 'mcrypt_cbc mcrypt_cfb mcrypt_ecb mcrypt_generic_end mcrypt_ofb' },
  { extension: 'mssql', until: 506, function: 'mssql_*', constant: 'MSSQL_*' },
  { extension: 'sybase_ct', until: 506, function: 'sybase_*' },
  {
    extension: 'mongo',
    until: 506,
    class: `Mongo MongoBinData MongoClient MongoCode MongoCollection MongoCommandCursor MongoConnectionException MongoCursor*
      MongoDate MongoDB MongoDBRef MongoDeleteBatch MongoDuplicateKeyException MongoException MongoExecutionTimeoutException
      MongoGridFS* MongoId MongoInsertBatch MongoInt32 MongoInt64 MongoLog MongoMaxKey MongoMinKey MongoPool
      MongoProtocolException MongoRegex MongoResultException MongoTimestamp MongoUpdateBatch MongoWrite*`,
  },
  { extension: 'eaccelerator', until: 506, function: 'eaccelerator_*' },
  { extension: 'xcache', until: 506, function: 'xcache_*', constant: 'XC_TYPE_*' },
  { extension: 'zlib', until: 506, function: 'gzopen64 gzseek64 gztell64' },
  { extension: 'recode', until: 703, function: 'recode recode_file recode_string' },
  { extension: 'wddx', until: 703, function: 'wddx_*' },
  { extension: 'libsodium', until: 704, function: 'Sodium\\*', constant: 'Sodium\\*' },
  {
    extension: 'xdebug',
    until: 704,
    function: `xdebug_clear_aggr_profiling_data xdebug_disable xdebug_dump_aggr_profiling_data xdebug_enable
      xdebug_get_declared_vars xdebug_get_formatted_function_stack xdebug_is_enabled`,
    constant: 'XDEBUG_NAMESPACE_BLACKLIST XDEBUG_NAMESPACE_WHITELIST XDEBUG_PATH_BLACKLIST XDEBUG_PATH_WHITELIST',
  },
];

const OTHER_EXTENSIONS = [
  { extension: 'apc', class: 'APCIterator', function: 'apc_*', constant: 'APC_BIN_*' },
  { extension: 'blackfire', class: 'BlackfireProbe' },
  { extension: 'brotli', function: 'brotli_*', constant: 'BROTLI_*' },
  { extension: 'cassandra', class: 'Cassandra Cassandra\\*' },
  { extension: 'couchbase', class: 'Couchbase\\* CouchbaseBucket CouchbaseCluster CouchbaseException', function: 'Couchbase\\*' },
  { extension: 'cubrid', function: 'cubrid_*', constant: 'CUBRID_*' },
  { extension: 'dbase', function: 'dbase_*' },
  { extension: 'ddtrace', class: 'DDTrace\\*', function: 'DDTrace\\* dd_trace*' },
  { extension: 'decimal', class: 'Decimal\\Decimal' },
  { extension: 'dio', function: 'dio_*' },
  { extension: 'eio', function: 'eio_*', constant: 'EIO_*' },
  {
    extension: 'ev',
    class: 'Ev EvCheck EvChild EvEmbed EvFork EvIdle EvIo EvLoop EvPeriodic EvPrepare EvSignal EvStat EvTimer EvWatcher',
  },
  { extension: 'event', class: 'EventBase EventBuffer EventBufferEvent EventDnsBase EventHttp* EventSslContext EventUtil' },
  { extension: 'geoip', function: 'geoip_*', constant: 'GEOIP_*' },
  { extension: 'gmagick', class: 'Gmagick*' },
  {
    extension: 'grpc',
    class: 'Grpc\\Call Grpc\\CallCredentials Grpc\\Channel Grpc\\ChannelCredentials Grpc\\Server Grpc\\ServerCredentials Grpc\\Timeval',
    constant: 'Grpc\\*',
  },
  { extension: 'ibm_db2', function: 'db2_*', constant: 'DB2_*' },
  { extension: 'inotify', function: 'inotify_*' },
  { extension: 'interbase', function: 'ibase_* fbird_*', constant: 'IBASE_*' },
  { extension: 'krb5', class: 'GSSAPIContext KADM5* KRB5CCache KRB5NegotiateAuth' },
  { extension: 'lz4', function: 'lz4_compress lz4_uncompress' },
  { extension: 'lzf', function: 'lzf_compress lzf_decompress lzf_optimized_for' },
  { extension: 'newrelic', function: 'newrelic_*' },
  {
    extension: 'oci8',
    class: 'OCICollection OCILob',
    function: `oci_* ocibindbyname ocicancel ocicloselob ocicol* ocicommit ocidefinebyname ocierror ociexecute ocifetch* ocifree*
      ociloadlob ocilog* ocinew* ocinlogon ocinumcols ociparse ociplogon ociresult ocirollback ocirowcount ocisavelob*
      ociserverversion ocisetprefetch ocistatementtype ociwrite*`,
    constant: 'OCI_* SQLT_*',
  },
  { extension: 'openswoole', class: 'OpenSwoole\\*' },
  { extension: 'opentelemetry', function: 'OpenTelemetry\\Instrumentation\\hook' },
  { extension: 'pam', function: 'pam_auth pam_chpass' },
  { extension: 'parallel', class: 'parallel\\*', function: 'parallel\\*' },
  { extension: 'phalcon', class: 'Phalcon\\*' },
  { extension: 'pq', class: 'pq\\*' },
  { extension: 'proctitle', function: 'setproctitle setthreadtitle' },
  { extension: 'radius', function: 'radius_*', constant: 'RADIUS_*' },
  { extension: 'rar', class: 'RarArchive RarEntry RarException', function: 'rar_*' },
  { extension: 'rdkafka', class: 'RdKafka RdKafka\\*', function: 'rd_kafka_*', constant: 'RD_KAFKA_*' },
  {
    extension: 'relay',
    class: 'Relay\\Cluster Relay\\Event Relay\\Exception Relay\\KeyType Relay\\Relay Relay\\Sentinel Relay\\Table',
  },
  { extension: 'runkit7', function: 'runkit_* runkit7_*' },
  { extension: 'simdjson', class: 'SimdJsonException SimdJsonValueError', function: 'simdjson_*' },
  { extension: 'snappy', function: 'snappy_compress snappy_uncompress' },
  { extension: 'sqlsrv', function: 'sqlsrv_*', constant: 'SQLSRV_*' },
  { extension: 'svn', function: 'svn_*' },
  { extension: 'swoole', class: 'Swoole\\* swoole_* Co\\*', function: 'Swoole\\* swoole_* Co\\*', constant: 'SWOOLE_*' },
  { extension: 'tideways', class: 'Tideways\\Profiler', function: 'tideways_*', constant: 'TIDEWAYS_*' },
  { extension: 'uv', class: 'UV UVLoop', function: 'uv_*' },
  { extension: 'v8js', class: 'V8Js*' },
  { extension: 'wincache', function: 'wincache_*' },
  { extension: 'xattr', function: 'xattr_*' },
  { extension: 'xdiff', function: 'xdiff_*', constant: 'XDIFF_*' },
  { extension: 'xhprof', function: 'xhprof_disable xhprof_enable xhprof_sample_*', constant: 'XHPROF_FLAGS_*' },
  { extension: 'xlswriter', class: 'Vtiful\\Kernel\\*' },
  { extension: 'yaf', class: 'Yaf\\* Yaf_*' },
  { extension: 'Zend Data Cache', function: 'zend_disk_cache_* zend_shm_cache_*' },
  { extension: 'Zend Monitor', function: 'zend_monitor_*' },
  {
    extension: 'zookeeper',
    class: `Zookeeper ZookeeperAuthenticationException ZookeeperConfig ZookeeperConnectionException ZookeeperException
      ZookeeperMarshallingException ZookeeperNoNodeException ZookeeperOperationTimeoutException ZookeeperSessionException`,
  },
  { extension: 'zstd', function: 'zstd_*', constant: 'ZSTD_*' },
];

export const SUPPLEMENT = [...SAPIS, ...OTHER_BUILDS, ...NEWER, ...OLDER, ...OTHER_EXTENSIONS];
