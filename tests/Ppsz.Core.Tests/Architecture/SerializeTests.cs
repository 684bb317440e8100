using System.Collections;
using System.Reflection;
using System.Reflection.Emit;
using Ppsz.Core.Checkpoints;

namespace Ppsz.Core.Tests.Architecture;

/// <summary>
/// A field that a <c>Serialize</c> method forgets makes a restored search differ, but only on formulas where the field
/// matters. So this reads the code instead: each class's method must use each of its fields that can change.
/// </summary>
public sealed class SerializeTests
{
    [Fact]
    public void Every_field_that_can_change_is_saved_or_marked_as_not_saved()
    {
        var saving = CompiledCode.Types.Where(type => SavingMethods(type).Any()).ToList();
        Assert.True(saving.Count > 40);
        var forgotten = string.Join(", ", saving.SelectMany(Forgotten));
        Assert.True(forgotten.Length == 0, forgotten);
    }

    [Fact]
    public void Each_kind_of_forgotten_field_is_noticed() => Assert.Equal(
        ["Forgetful.<Level>k__BackingField", "Forgetful.count", "Forgetful.items", "Forgetful.part"],
        Forgotten(typeof(Forgetful)).Order(StringComparer.Ordinal));

    private static IEnumerable<string> Forgotten(Type type)
    {
        var used = FieldsUsedFrom(SavingMethods(type), type);
        var methods = CompiledCode.WithNested(type).SelectMany(CompiledCode.MethodsOf).ToList();
        var made = methods.SelectMany(CompiledCode.UsesIn).Where(use => use.Code == OpCodes.Newobj);
        var written = methods.Where(method => !method.IsConstructor).SelectMany(CompiledCode.UsesIn)
            .Where(use => use.Code == OpCodes.Stfld || use.Code == OpCodes.Ldflda)
            .Select(use => use.Member.MetadataToken)
            .ToHashSet();
        return
            from field in type.GetFields(CompiledCode.Declared & ~BindingFlags.Static)
            let isPassedIn = field.Name.EndsWith(">P", StringComparison.Ordinal)
            let isCollection = field.FieldType.IsAssignableTo(typeof(ICollection)) && !isPassedIn
            let isOwnPart = SavingMethods(field.FieldType).Any()
                && made.Any(use => use.Member.DeclaringType!.IsAssignableTo(field.FieldType))
            where isCollection || isOwnPart || (!field.IsInitOnly && written.Contains(field.MetadataToken))
            where !used.Contains(field.MetadataToken) && !field.IsDefined(typeof(NotSavedAttribute))
            select $"{type.Name}.{field.Name}";
    }

    private static IEnumerable<MethodBase> SavingMethods(Type type) =>
        type.GetMethods(CompiledCode.Declared).Where(method =>
        method.Name.StartsWith("Serialize", StringComparison.Ordinal) && type != typeof(StateStream)
        && method.GetParameters().Any(parameter => parameter.ParameterType == typeof(StateStream)));

    /// <summary>
    /// The fields that these methods use, themselves or through their lambdas and the type's properties.
    /// </summary>
    private static HashSet<int> FieldsUsedFrom(IEnumerable<MethodBase> methods, Type type) =>
    [
        .. methods.SelectMany(CompiledCode.UsesIn).SelectMany(use => use.Member switch
        {
            FieldInfo field => [field.MetadataToken],
            MethodInfo method when CompiledCode.WithNested(type).Contains(method.DeclaringType)
                && (method.IsSpecialName || method.Name.StartsWith('<')) => FieldsUsedFrom([method], type),
            _ => new HashSet<int>(),
        }),
    ];

    private sealed class Forgetful(int limit)
    {
        private readonly List<int> items = [];
        private readonly Part part = new();

        [NotSaved]
        private readonly int[] scratch = new int[1];
        private int count;
        private int saved;

        public int Level { get; set; }

        public void Work() => items.Add(scratch[0] = count++ + saved++ + limit + part.GetHashCode());

        public void Serialize(StateStream state) => state.Serialize(ref saved);
    }

    private sealed class Part
    {
        private int value;

        public void Serialize(StateStream state) => state.Serialize(ref value);
    }
}
