<?php
// Prints what each loaded extension declares, as JSON. Runs on PHP 5.6 to 8.5.

function parametersOf(ReflectionFunction $function)
{
    $parameters = [];
    foreach ($function->getParameters() as $parameter) {
        $parameters[] = [
            'name' => $parameter->getName(),
            'byReference' => $parameter->isPassedByReference(),
            'variadic' => $parameter->isVariadic(),
            'callable' => PHP_MAJOR_VERSION >= 8 && strpos((string) $parameter->getType(), 'callable') !== false,
        ];
    }
    return $parameters;
}

$extensions = [];
foreach (get_loaded_extensions() as $name) {
    $extension = new ReflectionExtension($name);
    $functions = $extension->getFunctions();
    $extensions[$name] = [
        'class' => $extension->getClassNames(),
        'function' => array_keys($functions),
        'constant' => array_keys($extension->getConstants()),
        'parameters' => (object) array_map('parametersOf', $functions),
    ];
}
echo json_encode(['version' => PHP_MAJOR_VERSION * 100 + PHP_MINOR_VERSION, 'extensions' => $extensions]);
