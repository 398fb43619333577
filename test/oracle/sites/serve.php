<?php
// php serve.php PAGE...: runs each page for each request, in a process of its own. A run prints one line of JSON.

function reach($statement)
{
    Run::$reached[] = $statement;
    if (count(Run::$reached) > 500) trigger_error('It does not end', E_USER_ERROR);
}

class Run
{
    public static $reached = [];
    private static $failure;

    /** Returns only in a child, with its page. */
    public static function forkAll($pages)
    {
        foreach ($pages as $page) foreach ([null, '1'] as $a) foreach ([null, '1'] as $b) foreach ([null, 'edit', 'other'] as $do) {
            if (pcntl_fork() === 0) return self::start(realpath($page), array_filter(compact('a', 'b', 'do')));
            pcntl_wait($status);
        }
        exit;
    }

    private static function start($page, $request)
    {
        $_GET = $request;
        chdir(dirname($page));
        ob_start();
        set_error_handler(function ($level, $message, $file, $line) {
            self::$failure = compact('message', 'file', 'line');
            // `exit` would run no `finally` either, but PHP 8.2 complains of it while it links a class.
            self::report();
        });
        register_shutdown_function([self::class, 'report']);
        return $page;
    }

    public static function report()
    {
        fwrite(STDOUT, json_encode(['reached' => self::$reached, 'files' => get_included_files(), 'failure' => self::$failure ?? error_get_last()]) . "\n");
        // PHP takes longer to shut down than to run the page.
        posix_kill(getmypid(), SIGKILL);
    }
}

require Run::forkAll(array_slice($argv, 1));
