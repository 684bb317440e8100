namespace Ppsz.Core.Search;

/// <summary>One row of <see cref="OptionTable"/>.</summary>
public sealed class OptionSpec
{
    internal OptionSpec(
        string name,
        string type,
        string description,
        Func<SolveOptions, object?> get,
        Func<SolveOptions, string, SolveOptions?> parse)
    {
        Name = name;
        Type = type;
        Description = description;
        Get = get;
        Parse = parse;
    }

    /// <summary>The name in the API, in camel case. The command line spells it in kebab case.</summary>
    public string Name { get; }

    /// <summary>
    /// The JSON Schema type: <c>string</c>, <c>integer</c>, <c>number</c>, <c>boolean</c>, or <c>array</c> (of
    /// integers).
    /// </summary>
    public string Type { get; }

    /// <summary>One or two sentences for help texts.</summary>
    public string Description { get; }

    /// <summary>Whether the option chooses an analysis or applies to analyses alone.</summary>
    public bool IsForAnalysis { get; internal init; }

    /// <summary>Whether every algorithm and every analysis takes the option.</summary>
    public bool IsUniversal { get; internal init; }

    internal Func<SolveOptions, object?> Get { get; }

    /// <summary>Sets the option from text, or returns null if the text is not of its type.</summary>
    internal Func<SolveOptions, string, SolveOptions?> Parse { get; }

    /// <summary>Whether the array holds variables, which have no sign and so may be given as ranges.</summary>
    internal bool ListsVariables { get; init; }

    /// <summary>The values that make sense, in words, and the test for them.</summary>
    internal (string Words, Func<SolveOptions, bool> Holds)? Range { get; init; }
}
