using Ppsz.Core.Proofs.Checking;

namespace Ppsz.Core.Proofs;

/// <summary>
/// Writes the needed clauses of a verified proof as LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, CADE
/// 2017). Lemmas are numbered without gaps, as Lean's checker demands, and a clause is deleted after its last use.
/// </summary>
internal sealed class LratWriter(ProofClauses clauses, LiteralCodes codes, int inputs, Stream output, bool isBinary)
{
    private readonly StepWriter steps = new(output, isBinary);

    // By clause number: its number in the output, or 0 if it is not live there.
    private readonly int[] ids = new int[clauses.Last + 1];
    private readonly List<int> unneeded = [];
    private int lastId;

    public void Write(CancellationToken cancellation)
    {
        for (var number = 1; number <= inputs; number++)
        {
            ids[number] = ++lastId;
            DeleteIfLastUsedBy(0, number);
        }

        for (var number = inputs + 1; number <= clauses.Last; number++)
        {
            if (clauses[number].Hints is { } hints)
            {
                cancellation.ThrowIfCancellationRequested();
                WriteDeletions();
                WriteLemma(number, hints);
                foreach (var hint in hints)
                {
                    DeleteIfLastUsedBy(number, Math.Abs(hint));
                }
            }
        }

        steps.Flush();
    }

    private void WriteLemma(int number, int[] hints)
    {
        steps.StartAddition();
        steps.Write(ids[number] = ++lastId);
        var pivot = clauses[number].Pivot;
        if (pivot != 0)
        {
            steps.Write(codes.LiteralOf(pivot));
        }

        foreach (var literal in clauses.LiteralsOf(number))
        {
            if (literal != pivot)
            {
                steps.Write(codes.LiteralOf(literal));
            }
        }

        steps.Write(0);
        foreach (var hint in hints)
        {
            steps.Write(hint > 0 ? ids[hint] : -ids[-hint]);
        }

        steps.EndStep();
    }

    private void DeleteIfLastUsedBy(int user, int number)
    {
        if (clauses[number].LastUse == user && ids[number] != 0)
        {
            unneeded.Add(ids[number]);
            ids[number] = 0;
        }
    }

    private void WriteDeletions()
    {
        if (unneeded.Count == 0)
        {
            return;
        }

        if (!isBinary)
        {
            steps.Write(lastId);
        }

        steps.StartDeletion();
        unneeded.ForEach(steps.Write);
        steps.EndStep();
        unneeded.Clear();
    }
}
