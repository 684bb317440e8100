using System.Runtime.Intrinsics;
using Ppsz.Core.Formulas;
using Ppsz.Core.Lookahead;
using Ppsz.Core.Papers;
using Ppsz.Core.Search;
using Ppsz.Core.Tests.Support;

namespace Ppsz.Core.Tests.Lookahead;

public class KernelTests
{
    [Fact]
    public void Every_lane_of_a_residual_ends_as_its_scalar_twin_does()
    {
        var (failures, fixpoints) = (0, 0);
        for (var seed = 0; seed < 30; seed++)
        {
            var clauses = ScalarTwin.MixedWidths(seed);
            var random = SplitMix.For(seed, 3);
            var path = Enumerable.Range(0, seed % 4).Select(variable => Lit.Of(3 * variable, random.NextBool())).ToList();
            var residual = new Residual();
            residual.Reduce(Residual.Of(clauses), [.. path.Select(literal => literal.Code + 2)], new int[100]);

            var rows = new Vector512<uint>[residual.RowCount];
            rows[1] = Vector512<uint>.AllBitsSet;
            var seeds = new List<Lit>[512];
            for (var lane = 0; lane < 512; lane++)
            {
                var codes = Enumerable.Range(0, lane % 9).Select(_ => 2 + random.Below(rows.Length - 2)).ToList();
                codes.ForEach(code => rows[code] |= Vector512<uint>.Zero.WithElement(lane / 32, 1u << lane));
                seeds[lane] = codes.ConvertAll(residual.Original);
            }

            var conflicts = RunToFixpoint(residual, rows);
            for (var lane = 0; lane < 512; lane++)
            {
                var expected = ScalarTwin.Propagate(clauses, [.. path, .. seeds[lane]]);
                Assert.Equal(expected is null, Has(conflicts, lane));
                var found = Enumerable.Range(2, rows.Length - 2).Where(code => Has(rows[code], lane)).Select(residual.Original);
                Assert.True(expected?.SetEquals([.. path, .. found]) ?? true, $"seed {seed}, lane {lane}");
                (failures, fixpoints) = expected is null ? (failures + 1, fixpoints) : (failures, fixpoints + 1);
            }
        }

        Assert.True(Math.Min(failures, fixpoints) > 1000);
    }

    [Fact]
    public void Any_new_bit_in_an_open_lane_changes_the_mass_of_its_word_alone()
    {
        for (var lane = 0; lane < 512; lane++)
        {
            var rows = new Vector512<uint>[8];
            var before = Kernel.Survey(rows, Vector512<uint>.AllBitsSet).Mass;

            // Two equal bits at the top of a word would cancel in a plain 32-bit sum.
            rows[2] = rows[5] = Vector512<uint>.Zero.WithElement(lane / 32, 1u << lane);
            var changed = ~Vector512.Equals(before, Kernel.Survey(rows, Vector512<uint>.AllBitsSet).Mass);
            Assert.Equal(1UL << (lane / 32), changed.ExtractMostSignificantBits());
        }
    }

    [Fact]
    public void Sums_are_those_of_the_scalar_twin_at_every_length()
    {
        var random = new SplitMix(1);
        for (var length = 0; length < 40; length++)
        {
            var rows = new Vector512<uint>[length];
            var weights = new Vector512<ushort>[length];
            for (var row = 0; row < length; row++)
            {
                rows[row] = Vector512.Create<uint>([.. new uint[16].Select(_ => (uint)random.Next())]);
                weights[row] = Vector512.Create<ushort>([.. new ushort[32].Select(_ => (ushort)random.Below(8000))]);
            }

            var (sums, narrowSums) = (new ushort[512], new ushort[512]);
            LaneSums.AddWide(rows, weights, sums);
            LaneSums.AddNarrow(rows, weights, narrowSums);
            Assert.Equal(sums, narrowSums);
            for (var lane = 0; lane < 512; lane++)
            {
                var expected = Enumerable.Range(0, length).Sum(row => Has(rows[row], lane) ? weights[row][lane / 16] : 0);
                Assert.Equal(Math.Min(expected, ushort.MaxValue), sums[LaneSums.PlaceOf(lane)]);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_work_list_kernel_fails_the_lanes_that_its_scalar_twin_fails(bool hasLongClauses)
    {
        var (cancellation, failures) = (TestContext.Current.CancellationToken, 0);
        for (var seed = 0; seed < 300; seed++)
        {
            var clauses = hasLongClauses
                ? ClauseSet.From(SmallFormulas.WithLongClauses(seed), cancellation)
                : ScalarTwin.MixedWidths(seed);
            var visits = new Meter();
            var assignment = new PartialAssignment(clauses, visits);
            Lit[] given = [Lit.Of(0, true), Lit.Of(1, false)];
            var expected = ScalarTwin.Propagate(clauses, given);
            Assert.Equal(expected is not null, assignment.Reset([]) && given.All(assignment.Propagate));
            if (expected is not null)
            {
                Assert.True(expected.SetEquals(assignment.Trail.ToArray()));
                Lit[] free = [.. Enumerable.Range(0, 2 * clauses.VariableCount)
                    .Select(code => new Lit(code)).Where(literal => assignment.IsFree(literal.Variable))];
                var kernel = new WorkListKernel(clauses, assignment, visits);
                var failed = kernel.Probe(free, new float[64], long.MaxValue, cancellation);
                foreach (var (lane, literal) in free.Index())
                {
                    var fails = ScalarTwin.Propagate(clauses, [.. expected, literal]) is null;
                    Assert.Equal(fails, ((failed >> lane) & 1) != 0);
                }

                failures += System.Numerics.BitOperations.PopCount(failed);
            }
        }

        Assert.True(failures > 100);
    }

    private static bool Has(Vector512<uint> row, int lane) => ((row[lane / 32] >> lane) & 1) != 0;

    private static Vector512<uint> RunToFixpoint(Residual residual, Vector512<uint>[] rows)
    {
        for (Vector512<uint>[] before = []; !before.SequenceEqual(rows); Kernel.Pass(residual, rows))
        {
            before = [.. rows];
        }

        return Kernel.Survey(rows, default).Conflicts;
    }
}
