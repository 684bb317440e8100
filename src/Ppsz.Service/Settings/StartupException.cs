namespace Ppsz.Service.Settings;

/// <summary>The service cannot start as it is set up. The message tells the operator what to change.</summary>
internal sealed class StartupException(string message) : Exception(message);
