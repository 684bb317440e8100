namespace Ppsz.Bench;

/// <summary>A benchmark cannot run as asked. The message names the cause.</summary>
internal sealed class BenchException(string message) : Exception(message);
