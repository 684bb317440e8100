using System.Text;
using System.Text.Json;
using Ppsz.Core;
using Ppsz.Core.Dimacs;
using Ppsz.Core.Search;
using Ppsz.Service.Http;

namespace Ppsz.Service.Uploads;

/// <summary>
/// Reads <c>{"clauses": [[1, -2]]}</c> or <c>{"dimacs": "…"}</c> with options beside it. Clauses become DIMACS text, so
/// that one reader and one set of limits serve every upload. No document tree is built: it would be many times the body.
/// </summary>
internal static class JsonBody
{
    /// <summary>Goes by the content, since clients label DIMACS as JSON and JSON as a form.</summary>
    public static bool Recognizes(Stream body)
    {
        Span<byte> start = stackalloc byte[256];
        var length = body.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        body.Position = 0;
        return WithoutMark(start[..length]).TrimStart(" \t\r\n"u8).StartsWith("{"u8);
    }

    /// <summary>
    /// Adds the options to <paramref name="arguments"/> and returns the formula, or null if there is none.
    /// </summary>
    public static Stream? Read(Stream body, Arguments arguments)
    {
        var bytes = new byte[body.Length];
        body.ReadExactly(bytes);
        var json = new Utf8JsonReader(WithoutMark(bytes));
        try
        {
            return ReadObject(ref json, arguments);
        }
        catch (JsonException error)
        {
            var cause = Excerpt.Of(error.Message.Split(" LineNumber:")[0], 300);
            throw new DimacsException(
                $"The body is not valid JSON. {cause}", error.LineNumber + 1, error.BytePositionInLine + 1);
        }
        catch (InvalidOperationException)
        {
            throw new DimacsException("The body has a JSON string that is not valid Unicode.");
        }
    }

    private static ReadOnlySpan<byte> WithoutMark(ReadOnlySpan<byte> text) =>
        text.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;

    private static MemoryStream? ReadObject(ref Utf8JsonReader json, Arguments arguments)
    {
        MemoryStream? formula = null;
        json.Read();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var name = json.GetString()!;
            json.Read();
            if (json.TokenType == JsonTokenType.Null)
            {
                continue;
            }

            if (name is not ("clauses" or "dimacs"))
            {
                arguments.Add(name, OptionText(ref json, name));
            }
            else if (formula is null)
            {
                formula = name == "clauses" ? ReadClauses(ref json) : ReadDimacs(ref json);
            }
            else
            {
                throw new DimacsException("The body has two formulas. Give either clauses or dimacs, once.");
            }
        }

        // Throws if anything follows the object.
        json.Read();
        return formula;
    }

    private static string OptionText(ref Utf8JsonReader json, string name)
    {
        if (json.TokenType == JsonTokenType.StartObject)
        {
            throw new OptionException(name, 
                $"{Excerpt.Of(name)} cannot be an object. Options stand directly beside the formula.");
        }

        if (json.TokenType != JsonTokenType.StartArray)
        {
            return json.TokenType == JsonTokenType.String ? json.GetString()! : Encoding.UTF8.GetString(json.ValueSpan);
        }

        var text = new StringBuilder();
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            text.Append(text.Length > 0 ? "," : "").Append(json.TokenType == JsonTokenType.Number
                ? Encoding.UTF8.GetString(json.ValueSpan)
                : throw new OptionException(name, $"{Excerpt.Of(name)} cannot be a list of anything but numbers."));
        }

        return text.ToString();
    }

    private static MemoryStream ReadDimacs(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.String)
        {
            throw new DimacsException("dimacs must be a string.");
        }

        var text = new byte[json.ValueSpan.Length];
        return new MemoryStream(text, 0, json.CopyString(text));
    }

    private static MemoryStream ReadClauses(ref Utf8JsonReader json)
    {
        // The header needs the counts, so a copy of the reader goes ahead.
        var ahead = json;
        var (variables, clauses) = CopyClauses(ref ahead, Stream.Null);
        var dimacs = new MemoryStream();
        dimacs.Write(Encoding.ASCII.GetBytes($"p cnf {variables} {clauses}\n"));
        CopyClauses(ref json, dimacs);
        dimacs.Position = 0;
        return dimacs;
    }

    private static (long Variables, int Clauses) CopyClauses(ref Utf8JsonReader json, Stream dimacs)
    {
        const string Shape = "clauses must be a list of lists of literals, such as [[1, -2], [2]].";
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw new DimacsException(Shape);
        }

        var (variables, clauses) = (0L, 0);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            clauses++;
            if (json.TokenType != JsonTokenType.StartArray)
            {
                throw new DimacsException($"Clause {clauses} is not a list. {Shape}");
            }

            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                if (json.TokenType != JsonTokenType.Number || !json.TryGetInt32(out var literal) || literal == 0)
                {
                    var token = Encoding.UTF8.GetString(json.ValueSpan[..Math.Min(20, json.ValueSpan.Length)]);
                    throw new DimacsException(
                        $"Clause {clauses} has the {json.TokenType.ToString().ToLowerInvariant()} '{token}'. "
                        + "A literal is a variable's number or its negative, and no 0 ends a clause in JSON.");
                }

                variables = Math.Max(variables, Math.Abs((long)literal));
                dimacs.Write(json.ValueSpan);
                dimacs.WriteByte((byte)' ');
            }

            dimacs.Write("0\n"u8);
        }

        return (variables, clauses);
    }
}
