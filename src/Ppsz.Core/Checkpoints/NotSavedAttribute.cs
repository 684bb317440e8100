namespace Ppsz.Core.Checkpoints;

/// <summary>
/// Marks a field that its class's <c>Serialize</c> method leaves out on purpose: it is scratch memory, or it can be
/// computed from what is saved. A test fails on any other field that can change and is not saved.
/// </summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class NotSavedAttribute : Attribute;
