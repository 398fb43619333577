<?php

namespace Shop\Invoices;

use Shop\Cart;

final class Invoice
{
    public function __construct(private Cart $cart)
    {
    }

    public function total(): int
    {
        return array_sum($this->cart->prices);
    }
}
