/** What reflection cannot tell about the names that it finds. `NAME*` stands for every name that begins so. */
export const CORRECTIONS = [
  // The exact version, where no build of the versions around it has the extension.
  { since: 700, class: 'IntlChar', function: 'gmp_random_seed posix_setrlimit socket_export_stream' },
  {
    since: 701,
    function: `curl_multi_errno curl_share_errno curl_share_strerror intltz_get_id_for_windows_id intltz_get_windows_id
      pcntl_async_signals pcntl_signal_get_handler`,
  },
  {
    since: 702,
    function: 'ftp_append ftp_mlsd ldap_exop ldap_exop_passwd ldap_exop_whoami ldap_parse_exop socket_addrinfo_*',
  },
  {
    since: 703,
    function: `gmp_binomial gmp_kronecker gmp_lcm gmp_perfect_power ldap_add_ext ldap_bind_ext ldap_delete_ext ldap_exop_refresh
      ldap_mod_add_ext ldap_mod_del_ext ldap_mod_replace_ext ldap_rename_ext normalizer_get_raw_decomposition`,
  },
  { since: 704, function: 'pcntl_unshare' },
  { since: 800, function: 'enchant_dict_add enchant_dict_is_added' },
  {
    since: 801,
    class: 'FTP\\Connection IMAP\\Connection LDAP\\* PgSql\\* PSpell\\*',
    function: `sodium_crypto_core_ristretto255_* sodium_crypto_scalarmult_ristretto255* sodium_crypto_stream_xchacha20
      sodium_crypto_stream_xchacha20_keygen sodium_crypto_stream_xchacha20_xor`,
  },
  { since: 802, function: 'imap_is_open odbc_connection_string_* sodium_crypto_stream_xchacha20_xor_ic' },
  {
    since: 804,
    class: 'Dba\\Connection Odbc\\* Pcntl\\QosClass Pdo\\*',
    function: `pcntl_getcpu pcntl_getcpuaffinity pcntl_setcpuaffinity pcntl_setns pcntl_waitid pg_change_password pg_jit
      pg_put_copy_data pg_put_copy_end pg_result_memory_size pg_set_chunked_rows_size pg_socket_poll`,
  },
  { until: 704, function: 'gmp_random imap_header ldap_control_paged_result* ldap_sort' },

  // A build lacks these because of its libraries, not its version.
  { since: 506, function: 'enchant_dict_is_in_session' },
  { until: 805, function: 'imap_mutf7_to_utf8 imap_utf8_to_mutf7' },

  // Only the old WebAssembly builds lack these.
  { conditional: false, function: 'pclose popen' },

  // These came from `xml`, which a build may lack.
  { alwaysSince: 702, function: 'utf8_decode utf8_encode' },

  // Reflection gives an alias in lower case.
  { name: 'Dom\\DOMException', class: 'dom\\domexception' },

  // All reflected builds have these, but Windows, thread-safe builds or other SAPIs do not.
  {
    conditional: true,
    function: `chroot cli_get_process_title cli_set_process_title dl fnmatch getrusage lchgrp lchown money_format
      net_get_interfaces nl_langinfo proc_nice strptime sys_getloadavg`,
    constant: 'FNM_* IMAGETYPE_SWC LC_MESSAGES LOG_LOCAL*',
  },
];

/** Callbacks that have no declared type. */
export const CALLBACKS = { ob_start: [0], pcntl_signal: [1], session_set_save_handler: [0, 1, 2, 3, 4, 5, 6, 7, 8] };

/** By-reference parameters of functions in the supplement, by position. */
export const REFERENCES = {
  apc_dec: { 2: 'success' },
  apc_fetch: { 1: 'success' },
  apc_inc: { 2: 'success' },
  oci_bind_array_by_name: { 2: 'var' },
  oci_bind_by_name: { 2: 'var' },
  oci_define_by_name: { 2: 'var' },
  oci_fetch_all: { 1: 'output' },
  wincache_ucache_get: { 1: 'success' },
};
