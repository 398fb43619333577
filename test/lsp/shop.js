export const MANIFEST = `${JSON.stringify({ autoload: { 'psr-4': { 'Shop\\': 'src/' } } }, null, 4)}\n`;

export const phpClass = (namespace, name) => `<?php\n\nnamespace ${namespace};\n\nclass ${name}\n{\n}\n`;

/** A Composer project in which all is well. */
export const SHOP = {
  'composer.json': MANIFEST,
  'index.php': `<?php

use Shop\\Billing\\Invoice;

require __DIR__ . '/vendor/autoload.php';
require __DIR__ . '/lib/helpers.php';

$invoice = new Invoice();
echo money(3);
`,
  'lib/helpers.php': '<?php\n\nfunction money($cents)\n{\n    return $cents / 100;\n}\n',
  'src/Billing/Invoice.php': phpClass('Shop\\Billing', 'Invoice'),
};

/** The same, but `Invoice` and its user have a namespace that does not match the path. */
export const MISPLACED = {
  ...SHOP,
  'index.php': SHOP['index.php'].replace('Shop\\Billing', 'Shop\\Bills'),
  'src/Billing/Invoice.php': phpClass('Shop\\Bills', 'Invoice'),
};
