<?php

use Shop\Billing\Invoice;
use Shop\Cart;

require __DIR__ . '/vendor/autoload.php';
require __DIR__ . '/lib/Money.php';

$cart = new Cart(['Tea' => 450, 'Teapot' => 2400]);
$invoice = new Invoice($cart);

$name = 'Ada';
require __DIR__ . '/templates/items.php';
echo "Thank you, $name. That is ", money($invoice->total()), ".\n";
