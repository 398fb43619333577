<?php

namespace Shop;

final class Cart
{
    /** @param array<string, int> $prices In cents, by product. */
    public function __construct(public array $prices)
    {
    }
}
