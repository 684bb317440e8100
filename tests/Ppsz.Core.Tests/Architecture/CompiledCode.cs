using System.Reflection;
using System.Reflection.Emit;

namespace Ppsz.Core.Tests.Architecture;

/// <summary>Reads the library's compiled code, for the tests of its structure.</summary>
internal static class CompiledCode
{
    public const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic
            | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    public static IEnumerable<Type> Types => typeof(Solver).Assembly.GetTypes();

    public static IEnumerable<MethodBase> MethodsOf(Type type) =>
        [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];

    /// <summary>A type and those inside it, which hold its lambdas and iterators.</summary>
    public static IEnumerable<Type> WithNested(Type type) =>
        type.GetNestedTypes(Declared).SelectMany(WithNested).Prepend(type);

    /// <summary>The instructions of a method that name a field, a method or a type.</summary>
    public static IEnumerable<(OpCode Code, MemberInfo Member)> UsesIn(MethodBase method)
    {
        var bytes = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var place = 0; place < bytes.Length;)
        {
            var code = Codes[bytes[place] == 0xFE ? (short)(0xFE00 | bytes[place + 1]) : bytes[place]];
            place += code.Size;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType)
            {
                var arguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
                var token = BitConverter.ToInt32(bytes, place);
                yield return (code,
                    method.Module.ResolveMember(token, method.DeclaringType?.GetGenericArguments(), arguments)!);
            }

            place += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(bytes, place)),
                _ => 4,
            };
        }
    }
}
