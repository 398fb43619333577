import fs from 'node:fs';
import path from 'node:path';
import { writeDump } from '../../support/dump.js';

const CLASSES_PER_FOLDER = 100;

/** Writes a Composer application of about so many files. One in a hundred is an entry point, and they share a bootstrap. */
export function generate(root, size) {
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  };
  const entryPoints = size / 100;
  const classes = size - entryPoints;
  const folderOf = (index) => `Part${Math.floor(index / CLASSES_PER_FOLDER)}`;
  const nameOf = (index) => `\\App\\${folderOf(index % classes)}\\Service${index % classes}`;
  write('composer.json', JSON.stringify({ autoload: { 'psr-4': { 'App\\': 'src/' } } }));
  write('bootstrap.php', '<?php\ndefine(\'ROOT\', __DIR__);\nrequire ROOT . \'/vendor/autoload.php\';\n');
  for (let index = 0; index < classes; index++) {
    write(`src/${folderOf(index)}/Service${index}.php`, `<?php

namespace App\\${folderOf(index)};

class Service${index}
{
    public function __construct(private ?${nameOf(index + 1)} $next = null) {}

    public function total(array $rows): int
    {
        $sum = 0;
        foreach ($rows as $row) {
            $sum += $row > 100 ? (new ${nameOf(index * 7 + 3)}())->total([]) : strlen($row);
        }
        return $sum;
    }
}
`);
  }
  for (let index = 0; index < entryPoints; index++) {
    write(`public/page${index}.php`, `<?php\nrequire __DIR__ . '/../bootstrap.php';\necho (new ${nameOf(index * 97)}())->total($_GET);\n`);
  }
  writeDump(root);
}
