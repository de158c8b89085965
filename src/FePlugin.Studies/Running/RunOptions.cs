using FePlugin.Exchange.Launching;
using FePlugin.Notices;
using FePlugin.Studies.Definition;
using FePlugin.Studies.Programs;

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
    public Action<Notice>? Tell { get; init; }

    /// <summary>By default all cores are used, but only one licence.</summary>
    public int JobsFor(SolverChoice solver) =>
        Jobs
        ?? (
            solver is not ExternalSpec external ? Environment.ProcessorCount
            : external.Program == ExternalProgram.CalculiX ? Math.Max(1, Environment.ProcessorCount / Launch.Cpus)
            : 1
        );
}
