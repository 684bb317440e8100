using System.CommandLine;

namespace Ppsz.Bench.Commands;

/// <summary>Declares a command's flag in one line.</summary>
internal static class Flag
{
    public static Option<T> AddFlag<T>(this Command command, string name, T byDefault, string description)
    {
        var flag = new Option<T>(name) { Description = description, AllowMultipleArgumentsPerToken = typeof(T).IsArray };
        if (byDefault is not (null or false))
        {
            flag.DefaultValueFactory = _ => byDefault;
        }

        command.Add(flag);
        return flag;
    }
}
