using FePlugin.Exchange.Launching;
using FePlugin.Studies.Programs;
using FePlugin.Studies.Solvers;

namespace FePlugin.Studies.Running;

/// <summary>How to run a study. Nothing here changes a result.</summary>
internal sealed record RunOptions
{
    /// <summary>How many threads solve at once; see <see cref="JobsFor"/> for the default.</summary>
    public int? Jobs { get; init; }

    public LaunchOptions Launch { get; init; } = new();

    /// <summary>Called from the solving threads, one at a time, after each realisation.</summary>
    public Action<RunProgress>? Progress { get; init; }

    /// <summary>Told of anything worth saying while the run goes on.</summary>
    public Action<string>? Notice { get; init; }

    /// <summary>By default all cores are used, but only one licence.</summary>
    public int JobsFor(SolverSpec solver) =>
        Jobs
        ?? (
            solver is not ExternalSpec external ? Environment.ProcessorCount
            : external.Program == ExternalProgram.CalculiX ? Math.Max(1, Environment.ProcessorCount / Launch.Cpus)
            : 1
        );
}
