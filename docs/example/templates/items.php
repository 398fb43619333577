<?php

foreach ($cart->prices as $name => $price) {
    echo $name, ': ', money($price), "\n";
}
