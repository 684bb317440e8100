using Ppsz.Cli.Files;
using Ppsz.Cli.Printing;
using Ppsz.Core.Formulas;
using Ppsz.Core.Proofs;
using Ppsz.Core.Search;

namespace Ppsz.Cli.Running;

/// <summary>Brings the proof of a search in this process into its file, in the form that the options ask for.</summary>
internal sealed class LocalProof(ProofFile file, SolveOptions options) : IDisposable
{
    private readonly ProofConverter converter = new(options, file.Stream);

    /// <summary>Where the search writes.</summary>
    public Stream Drat => converter.Drat;

    private bool IsLrat => options.ProofFormat == ProofFormats.Lrat;

    /// <summary>Completes the file. As on a service, the verdict stands if a limit prevents that.</summary>
    public void Complete(Formula formula, Supervisor supervisor)
    {
        if (Finish(formula, supervisor) is { } obstacle)
        {
            var step = IsLrat ? "the LRAT proof was made" : "the proof was written";
            Terminal.Warning($"There is no proof. {obstacle} before {step}. The verdict stands.");
        }
    }

    public void Dispose() => converter.Dispose();

    private string? Finish(Formula formula, Supervisor supervisor)
    {
        try
        {
            supervisor.Status = IsLrat ? "making LRAT" : "writing the proof";
            return supervisor.Await<string?>(stop =>
            {
                if (IsLrat)
                {
                    converter.Finish(formula, stop);
                }

                // A compressor's last bytes can wait for a pipe's reader too.
                file.Complete();
                return null;
            });
        }
        catch (OperationCanceledException)
        {
            return supervisor.Reason == StopReason.TimeLimit ? "The time limit ran out" : "The command was stopped";
        }
        catch (OutOfMemoryException)
        {
            return "The memory ran out";
        }
    }
}
