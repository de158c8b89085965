using FePlugin.Studies.Answers;
using FePlugin.Studies.Running;
using FePlugin.Studies.Scenarios;

namespace FePlugin.Studies.Tasks;

/// <summary>`run`, the main job: solves whatever a run folder lacks, and writes its outputs.</summary>
internal static class WholeRun
{
    public static RunResults Run(Study study, string path, RunOptions options, CancellationToken cancellation) =>
        Runner.Run(
            study,
            path,
            options,
            (folder, scenarios) => RunOutputs.Write(folder, scenarios, options.Jobs),
            cancellation
        );
}
