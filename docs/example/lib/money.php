<?php

function money(int $cents): string
{
    return sprintf('%.2f EUR', $cents / 100);
}
