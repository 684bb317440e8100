using Ppsz.Core.Dimacs;
using Ppsz.Core.Formulas;
using Ppsz.Core.Input;
using Ppsz.Core.Input.Archives;

namespace Ppsz.Core.Proofs.Checking;

/// <summary>
/// Checks a proof in DRAT (Wetzler, Heule and Hunt, 2014), LRAT or DSR (Codel, Avigad and Heule, 2024), in text or
/// binary form, plain or compressed, from any solver. It shares no code with the search, so a fault there cannot hide
/// here. It checks every lemma as it arrives, and holds only the live clauses.
/// </summary>
public static class ProofChecker
{
    /// <summary>
    /// Checks that <paramref name="proof"/> refutes <paramref name="formula"/>, and tells its form by its content. DRAT
    /// and DSR do so as soon as unit propagation alone finds a conflict, and LRAT with the empty clause. What follows
    /// is not read, except in an archive. An unreadable proof is a failure, not an exception.
    /// </summary>
    /// <exception cref="OperationCanceledException">Cancelled.</exception>
    public static ProofCheck Check(Formula formula, Stream proof, CancellationToken cancellation = default) =>
        CheckAs(format: null, formula, proof, cancellation);

    /// <summary>The same for a proof in one of <see cref="ProofFormats"/>, or in any for null.</summary>
    /// <exception cref="ArgumentException">There is no such format.</exception>
    /// <exception cref="OperationCanceledException">Cancelled.</exception>
    public static ProofCheck CheckAs(
        string? format, Formula formula, Stream proof, CancellationToken cancellation = default)
    {
        if (format is not null && !ProofFormats.All.Contains(format))
        {
            throw new ArgumentException("A proof's format is drat, lrat or dsr.", nameof(format));
        }

        try
        {
            using var raw = new ChunkStream(ChunkStream.ChunksOf(proof), long.MaxValue, cancellation);
            using var unpacked = Archive.Unpack(raw) is { } chunks
                ? new ChunkStream(chunks, long.MaxValue, cancellation)
                : null;
            var check = Follow(formula, new ProofReader(unpacked ?? raw, format, formula.ClauseCount), cancellation);

            // Damage shows as a wrong step before a checksum tells of it, and it is the better explanation.
            unpacked?.CopyTo(Stream.Null);
            return check;
        }
        catch (DimacsException damage)
        {
            return new ProofCheck { Failure = damage.Message, IsUnreadable = true };
        }
    }

    private static ProofCheck Follow(Formula formula, ProofReader steps, CancellationToken cancellation)
    {
        if (steps.ForeignFormat is { } foreign)
        {
            var failure =
                $"This is a {foreign} proof, and only DRAT, LRAT and DSR are checked. Ask the solver for those.";
            return new ProofCheck { Failure = failure, IsUnreadable = true };
        }

        ILiveClauses clauses = steps.IsLrat
            ? new LratClauses(formula.VariableCount)
            : new CheckerClauses(formula.VariableCount);
        for (var clause = 0; clause < formula.ClauseCount && !clauses.IsRefuted; clause++)
        {
            cancellation.ThrowIfCancellationRequested();
            clauses.Add(formula[clause]);
        }

        var (lemmas, ratLemmas, substitutions, unmatched) = (0L, 0L, 0L, 0L);
        try
        {
            // A formula that needs no lemma must still not verify a file that is no proof.
            if (clauses.IsRefuted)
            {
                steps.Next();
            }

            while (!clauses.IsRefuted && steps.Next())
            {
                cancellation.ThrowIfCancellationRequested();
                if (steps.IsDeletion)
                {
                    unmatched += clauses.Delete(steps);
                    continue;
                }

                var rule = clauses.Derive(steps);
                if (rule == Rule.None)
                {
                    return FailedHere(clauses.Fault(steps));
                }

                (lemmas, ratLemmas) = (lemmas + 1, ratLemmas + (rule == Rule.Rat ? 1 : 0));
                substitutions += rule == Rule.Substitution ? 1 : 0;
            }
        }
        catch (MalformedProofException malformed)
        {
            return FailedHere(malformed.Message) with { IsUnreadable = true };
        }

        return Ended(clauses.IsRefuted ? null : "The proof ends before it reaches a conflict.", null);

        ProofCheck FailedHere(string cause) =>
            Ended($"{(steps.IsBinary ? "step" : "line")} {steps.Line}: {cause}", steps.Line);

        ProofCheck Ended(string? failure, long? line) =>
            new()
            {
                Failure = failure,
                Line = line,
                Lemmas = lemmas,
                RatLemmas = ratLemmas,
                SubstitutionLemmas = substitutions,
                UnmatchedDeletions = unmatched,
            };
    }
}
