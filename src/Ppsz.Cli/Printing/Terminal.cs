using Ppsz.Core;

namespace Ppsz.Cli.Printing;

/// <summary>Standard error: warnings, errors, and a status line that they never run into.</summary>
internal static class Terminal
{
    // Paths, arguments, and the words of a server or of the system can all be of any length.
    private const int LongestLine = 1000;

    private static readonly Lock Gate = new();
    private static bool hasStatus;

    public static void Warning(string message) => WriteLine($"ppsz: warning: {message}");

    public static void Error(string message) => WriteLine($"ppsz: error: {message}");

    public static void Note(string message) => WriteLine($"ppsz: {message}");

    /// <summary>Redraws the status line on a terminal, and adds a line to a log.</summary>
    public static void ShowStatus(string status)
    {
        if (Console.IsErrorRedirected)
        {
            WriteLine(status);
            return;
        }

        lock (Gate)
        {
            Console.Error.Write($"\r{Printable(status)}\e[K");
            hasStatus = true;
        }
    }

    public static void ClearStatus()
    {
        lock (Gate)
        {
            if (hasStatus)
            {
                Console.Error.Write("\r\e[K");
                hasStatus = false;
            }
        }
    }

    private static void WriteLine(string line)
    {
        lock (Gate)
        {
            ClearStatus();
            Console.Error.WriteLine(Printable(line));
        }
    }

    /// <summary>File names and a server's words must not break the line or drive the terminal.</summary>
    private static string Printable(string text) => Excerpt.Of(text, LongestLine);
}
