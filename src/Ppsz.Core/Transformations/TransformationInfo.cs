using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;

namespace Ppsz.Core.Transformations;

/// <summary>What a transformation keeps of a formula's models. Each value includes those before it.</summary>
internal enum Preserves
{
    /// <summary>Whether there is one. That serves a verdict, with its assumptions as unit clauses.</summary>
    Satisfiability,

    /// <summary>Their values on the projected variables, which serves a count or a list on those.</summary>
    ProjectedModels,

    /// <summary>Their values on all variables of the input, which serves every question.</summary>
    AllModels,
}

/// <summary>The lemmas that a proof may have. Each value includes those before it.</summary>
internal enum ProofSteps
{
    /// <summary>Those that follow by unit propagation (RUP).</summary>
    Implied,

    /// <summary>Definitions of new variables (RAT).</summary>
    Defining,

    /// <summary>Those that a renaming of the variables justifies (substitution redundancy).</summary>
    Substituting,
}

/// <summary>
/// A transformation of the formula, as whoever schedules it knows it. It states what it does, and never asks what kind
/// of job it is in or which other techniques run.
/// </summary>
/// <param name="Preserves">What it keeps.</param>
/// <param name="Steps">What its part of the proof needs.</param>
/// <param name="Create">
/// Makes it for an input. The log is null if no proof is wanted. It is over the input's names, and gives each variable
/// beyond those a number from <see cref="NewVariables"/>.
/// </param>
internal sealed record TransformationInfo(
    Preserves Preserves, ProofSteps Steps, Func<ClauseSet, ProofLog?, ITransformation> Create);
