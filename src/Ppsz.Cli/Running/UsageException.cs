namespace Ppsz.Cli.Running;

/// <summary>A fault that the user can mend. The message is one line that names the cause.</summary>
internal sealed class UsageException(string message) : Exception(message);
