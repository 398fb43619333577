import type { Framework } from '../framework.ts';
import { codeIgniter4 } from './code-igniter-4.ts';
import { codeIgniter } from './code-igniter.ts';
import { codeception } from './codeception.ts';
import { drupal7 } from './drupal-7.ts';
import { drupal } from './drupal.ts';
import { joomla } from './joomla.ts';
import { kohana } from './kohana.ts';
import { laminas } from './laminas.ts';
import { laravel } from './laravel.ts';
import { magento } from './magento.ts';
import { mediawiki } from './mediawiki.ts';
import { nextcloud } from './nextcloud.ts';
import { pear } from './pear.ts';
import { phpunit } from './phpunit.ts';
import { wordpress } from './wordpress.ts';
import { yii } from './yii.ts';
import { zend1 } from './zend1/zend1.ts';

export const FRAMEWORKS: readonly Framework[] = [
  zend1, laminas, laravel, yii, codeIgniter, codeIgniter4, kohana, pear, mediawiki, wordpress, joomla, drupal, drupal7, nextcloud, magento,
  phpunit, codeception,
];
