using Ppsz.Core.Formulas;

namespace Ppsz.Core.Structure;

/// <summary>What making a literal the pivot of its peers is likely to give. Later is better.</summary>
internal enum Yield
{
    /// <summary>Binary clauses.</summary>
    Order,

    /// <summary>The peers become false, since they exclude each other or are needed in one clause only.</summary>
    PeersFixed,

    /// <summary>The pivot becomes true, since it forms a clause with its peers, and more follows.</summary>
    PivotFixed,

    /// <summary>The literal leads to a conflict, so its peers probably do too.</summary>
    Failure,
}

/// <summary>
/// A literal that may be required to be true if any of its peers is. Each such choice uses up symmetry, so the
/// order matters: the best is one that fixes literals, and among those the one that shortens the clauses most. In graph
/// colouring, that grows a clique greedily. Failing that, it is the one that implies most, which stays near the earlier
/// pivots and so sorts one row, or the edges at one node, to the end.
/// </summary>
internal sealed record Pivot(Lit Literal, Lit[] Peers, Yield Yield, (Yield, int, long) Merit)
{
    /// <summary>Rates the first literal of a cell, which stands for all.</summary>
    public static Pivot Of(int cell, Colouring colouring, ReducedFormula formula, Effort effort)
    {
        var (literal, fixedCount) = (new Lit(colouring[cell][0]), formula.AssignedCount);
        var peers = Array.ConvertAll(colouring[cell][1..].ToArray(), code => new Lit(code));
        formula.Shortening = 0;
        var yield = formula.Assume(literal) ? Yield.Order : Yield.Failure;
        var clauses = formula.Clauses.ClausesWith(literal);
        var hasEffect = clauses.Length == 1 || formula.AssignedCount > fixedCount + 1;
        List<Lit> alike = [];
        foreach (var clause in clauses)
        {
            alike.Clear();
            effort.Ticks += 10 + (2 * formula.Clauses[clause].Length);
            foreach (var other in formula.Clauses[clause])
            {
                if (other != literal && colouring.CellOf(other.Code) == cell)
                {
                    alike.Add(other);
                }
            }

            var isWhole = alike.Count == formula.Clauses[clause].Length - 1;
            var offer = alike.Count == 0 ? Yield.Order
                : isWhole && hasEffect ? Yield.PivotFixed
                : clauses.Length == 1 || alike.TrueForAll(other => formula.IsTrue(~other)) ? Yield.PeersFixed
                : Yield.Order;
            if (offer > yield || (offer == yield && isWhole && alike.Count < peers.Length))
            {
                (yield, peers) = (offer, [.. alike]);
            }
        }

        var implied = yield == Yield.Order ? formula.AssignedCount - fixedCount : 0;
        formula.Undo(fixedCount);
        return new Pivot(literal, peers, yield, (yield, implied, formula.Shortening));
    }
}
