/** Extensions that no build can leave out, and from which version on. */
export const MANDATORY_SINCE = new Map(Object.entries({
  Core: 506, standard: 506, SPL: 506, date: 506, pcre: 506, Reflection: 506, random: 506,
  hash: 704, json: 800, uri: 805, 'Zend OPcache': 805,
}));

/** Extensions that PHP has not always had. Time on PECL counts, before or after PHP bundled one. */
export const LIFETIMES = new Map(Object.entries({
  ereg: { until: 506 }, mysql: { until: 506 }, sodium: { since: 700 }, FFI: { since: 704 }, uri: { since: 805 },
}));

/** Released apart from PHP, so PHP's version says nothing about their names. */
export const PECL = new Set(`amqp apcu ast ds excimer gearman gnupg igbinary imagick luasandbox mailparse maxminddb mcrypt memcache
  memcached mongodb msgpack OAuth pcov redis rrd solr ssh2 Stomp uopz uploadprogress uuid wikidiff2 xdebug yaml zmq`.split(/\s+/));

/** What the WebAssembly builds add for themselves. */
export const WASM_EXTENSIONS = new Set(['dns_polyfill', 'post_message_to_js', 'wasm_memory_storage']);
export const WASM_NAMES = new Set(['wasm_popen', 'wasm_pclose']);
